\\ Caps gp's address space at what it has, squares a large number, and carries on.
a = 1 << (64 * 2 * 10^6) - 12345;
kilobytes = eval(externstr("awk '/VmSize/ { print $2 }' /proc/$PPID/status")[1]);
system(Str("prlimit --pid $PPID --as=", (kilobytes + 64) * 1024, ":"));
print(iferr(a * a; "fits", failure, errname(failure)), " ", (3^100000)^2 == 9^100000);
quit
