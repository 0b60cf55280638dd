cc -DNAME="two words" '-I/a b' -DQUOTE=\"x\" main.c
