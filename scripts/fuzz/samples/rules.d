out\ file.h: in.txt dir/a\ b.h \
 /usr/include/$$odd.h
in.txt:
