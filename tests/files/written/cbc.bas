NAME          farm       VALUES
 XU rye            water     0.9166666667
 UL oats      _dummy_     0.5         
 XL barley         blend     4.4166666667
 XU a_long_name_for_a_column       a_long_name_for_a_row     0.0833333333
ENDATA
