\ SCIP STATISTICS
\   Problem name     : _MPS_
\   Variables        : 3 (0 binary, 0 integer, 0 implicit integer, 3 continuous)
\   Constraints      : 3
Minimize
 Obj: +1.5 C0 +2 C1 -1 C2 +10
Subject to
 R0: +1 C0 +2 C1 <= +14
 R1_lhs: +1 C0 +1 C1 >= +4
 R1_rhs: +1 C0 +1 C1 <= +6.5
 R2: +1 C1 -1 C2 = +1
Bounds
 0 <= C0 <= 3
 -inf <= C2 <= 5
End
