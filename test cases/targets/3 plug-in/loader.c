#include <dlfcn.h>

int from_loader(void) { return 5; }

int main(int argc, char **argv) {
  void *plug = argc == 2 ? dlopen(argv[1], RTLD_NOW) : 0;
  int (*entry)(void) = plug ? (int (*)(void))dlsym(plug, "entry") : 0;
  return !(entry && entry() == 5 && !dlsym(plug, "helper"));
}
