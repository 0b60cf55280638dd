project('hen')
subproject('egg')
