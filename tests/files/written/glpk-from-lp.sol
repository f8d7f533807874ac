c Problem:    
c Rows:       6
c Columns:    8
c Non-zeros:  20
c Status:     OPTIMAL
c Objective:  obj = -12.75 (MINimum)
c
s bas 6 8 f f -12.75
i 1 s 0 0
i 2 u 13 -1.5
i 3 b 11.375 0
i 4 s 1 1
i 5 b 3.625 0
i 6 s 0 0
j 1 b 3.125 0
j 2 u 0.5 -2.5
j 3 l 0 0
j 4 b -2.125 0
j 5 l 0 3
j 6 s 1 7
j 7 b 7.75 0
j 8 b -1.625 0
e o f
