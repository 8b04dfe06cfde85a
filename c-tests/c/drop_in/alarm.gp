\\ The alarm jumps out of a product. Then the main thread and gp's workers multiply again.
a = 2^(2 * 10^7) \ 1000003; p = 2^61 - 1;
is_right(k) = (a * (a + k)) % p == (a % p) * ((a + k) % p) % p;
export(a, p, is_right); default(nbthreads, 2);
print(errname(alarm(1, while(1, a * a))), " ", is_right(1), " ", vecmin(parvector(4, k, is_right(k))));
quit
