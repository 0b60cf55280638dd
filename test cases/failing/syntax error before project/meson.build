greeting = 'hello'
greeting[0] = 'j'
