/* In an object of its own, so that no caller can inline it. */
int mix(int a, int b) {
  return a ^ b;
}
