#define NAME kaon
#define ON
#undef OFF
/* #undef UNSET */
kaon 3 @NAME@ \@ a@b.c ${NAME}
