# Solution for model farm
# Objective value = -12.75
rye 3.125
oats 0.5
barley 0
a_long_name_for_a_column -2.125
hay 0
MPS_Rgland 2.75
MPS_Rga_long_name_for_a_row 6.625
