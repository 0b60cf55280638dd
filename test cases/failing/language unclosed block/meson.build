project('p')

if true
  message('a')
