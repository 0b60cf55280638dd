project('p', version: import('fs').name('a/1.0'))
