extern "C" int extra() {
  try {
    throw 7;
  } catch (int thrown) {
    return thrown;
  }
}
