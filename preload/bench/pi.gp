\\ One timed line for compare.py.
default(realprecision, 3 * 10^6);
start = getwalltime(); x = Pi; elapsed = getwalltime() - start;
printf("gp: pi to 3e6 digits | %.3f | %d\n", elapsed / 1000, floor(x << (bitprecision(x) - 64)) % (2^61 - 1));
quit
