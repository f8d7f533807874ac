\ENCODING=ISO-8859-1
\Problem name: plan.mps

Minimize
 OBJ: 1.5 C0 + 2 C1 - C2 + [ 2 C0 ^2 + C0 * C1 + C1 ^2 ] / 2 + 10
Subject To
 R0: C0 + 2 C1 <= 14
 R1: C0 + C1 - RgR1  = 4
 R2: C1 - C2  = 1
Bounds
 0 <= C0 <= 3
 -Inf <= C2 <= 5
 0 <= RgR1 <= 2.5
End
