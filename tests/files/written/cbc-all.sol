Optimal - objective value -12.75000000
      0 land                                7.75                       0
      1 water                                 13                    -1.5
      2 labour                         13.583333                       0
      3 blend                                  1                       1
      4 spare                          1.4166667                       0
      5 a_long_name_for_a_row                  5                       0
      0 rye                           0.91666667                       0
      1 oats                                 0.5                    -2.5
      2 barley                         4.4166667                       0
      3 a_long_name_for_a_column     0.083333333                       0
      4 hay                                    0                       3
