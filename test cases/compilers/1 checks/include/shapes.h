#define SIDES 4
#define NOTHING
#define GREETING "good " "\"day\"" + "x"

struct box {
  int height;
#ifdef WIDE
  int width;
#endif
};
