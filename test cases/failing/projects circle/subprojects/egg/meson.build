project('egg')
subproject('hen')
