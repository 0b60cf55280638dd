project('bad pattern', 'c')
import('features').new('A', 1, args: {'val': '-a', 'match': '(unclosed'})
