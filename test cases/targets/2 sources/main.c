int in_folder(void);
int beside_folder(void);
int answer(void);
extern char assembled;

int main(void) {
  return !(in_folder() == 1 && beside_folder() == 2 && answer() == 42 && assembled == 1 && PRECOMPILED && FROM_DEPENDENCY);
}
