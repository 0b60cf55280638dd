project('p')
subproject('hen', required: false)
