re.compile(r'^(?P<name>[A-Za-z_]\w*)\s*=\s*(?:0x[\da-f]+|\d{1,9})$')
re.compile(r'(?i)-m(?:no-)?(avx512[a-z]+?|sse[0-9.]*)\b(?!=)')
re.compile(r'(?x) (a|b)\1 (?#note) (?<=\x41)[^\]\-]*+ (?>c{,3})\Z')
