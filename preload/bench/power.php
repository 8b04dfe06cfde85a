<?php
// One timed line for compare.py.
$start = hrtime(true);
$digits = gmp_strval(gmp_pow(3, 2000000));
printf("PHP: 3^2000000 in decimal | %f | %s\n", (hrtime(true) - $start) / 1e9, md5($digits));
