objective value:                               -12.75
rye                                 0.916666666666667 	(obj:-5)
oats                                              0.5 	(obj:-4)
barley                               4.41666666666667 	(obj:-3)
a_long_name_for_a_column           0.0833333333333334 	(obj:1)
