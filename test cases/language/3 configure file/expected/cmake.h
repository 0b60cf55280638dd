#define NAME "kaon"
#define ON
/* #undef OFF */
#define ON 1
#define UNSET 0
3 1 $NAME
