// An ordinary gmpxx program.
#include <gmpxx.h>

#include <iostream>

int main() {
    mpz_class a = mpz_class(1) << 20000, b = a - 1;
    std::cout << mpz_class((a + 1) * b + 1 - a * a) << '\n';
}
