\* farm *\
Minimize
OBJ: - e1_x + 1.5 ship_San_Diego + 2 ship_a_b
Subject To
_C1: ship_San_Diego + 2 ship_a_b <= 14
_C2: ship_San_Diego + ship_a_b >= 4
_C3: ship_San_Diego + ship_a_b <= 6.5
_C4: - e1_x + ship_a_b >= 1
_C5: - e1_x + ship_a_b <= 1
Bounds
 -inf <= e1_x <= 5
 ship_San_Diego <= 3
End
