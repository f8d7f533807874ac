\* Source Pyomo model name=farm *\

min 
cost:
+10.0 ONE_VAR_CONSTANT
+1.5 ship(San_Diego)
+2.0 ship(a_b)
-1.0 ship(e1)
+ [
+2 ship(San_Diego) ^ 2
+1.0 ship(San_Diego) * ship(a_b)
+1.0 ship(a_b) ^ 2
] / 2

s.t.

c_u_cap(0)_:
+1 ship(San_Diego)
+2.0 ship(a_b)
<= 14.0

r_l_cap(1)_:
+1 ship(San_Diego)
+1 ship(a_b)
>= 4.0

r_u_cap(1)_:
+1 ship(San_Diego)
+1 ship(a_b)
<= 6.5

c_e_cap(2)_:
+1 ship(a_b)
-1.0 ship(e1)
= 1.0

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0.0 <= ship(San_Diego) <= 3.0
   0.0 <= ship(a_b) <= +inf
   -inf <= ship(e1) <= 5.0
end
