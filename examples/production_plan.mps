NAME          production_plan
ROWS
 N  OBJ
 L  tooling_city_north_jan
 E  released_city_north_jan
 L  tooling_road_north_jan
 E  released_road_north_jan
 L  tooling_trail_north_jan
 E  released_trail_north_jan
 L  tooling_kids_north_jan
 L  tooling_cargo_north_jan
 L  labour_north_jan
 L  overtime_cap_north_jan
 L  paint_shop_north_jan
 E  sum_hours_north_jan
 E  sum_freight_north_jan
 L  tooling_city_south_jan
 E  released_city_south_jan
 L  tooling_road_south_jan
 L  tooling_trail_south_jan
 E  released_trail_south_jan
 L  tooling_kids_south_jan
 E  released_kids_south_jan
 L  tooling_cargo_south_jan
 L  labour_south_jan
 L  overtime_cap_south_jan
 L  paint_shop_south_jan
 E  sum_hours_south_jan
 E  sum_freight_south_jan
 E  balance_city_jan
 E  demand_city_jan
 G  contracts_city_jan
 G  safety_city_jan
 E  balance_road_jan
 E  demand_road_jan
 G  contracts_road_jan
 G  safety_road_jan
 E  balance_trail_jan
 E  demand_trail_jan
 G  contracts_trail_jan
 G  safety_trail_jan
 E  balance_kids_jan
 E  demand_kids_jan
 G  contracts_kids_jan
 G  safety_kids_jan
 E  balance_cargo_jan
 E  demand_cargo_jan
 G  contracts_cargo_jan
 G  safety_cargo_jan
 L  warehouse_jan
 E  sum_aluminium_jan
 L  supplier_jan
 L  tooling_city_north_feb
 E  released_city_north_feb
 L  tooling_road_north_feb
 E  released_road_north_feb
 L  tooling_trail_north_feb
 E  released_trail_north_feb
 L  tooling_kids_north_feb
 L  tooling_cargo_north_feb
 L  labour_north_feb
 L  overtime_cap_north_feb
 L  paint_shop_north_feb
 E  sum_hours_north_feb
 E  sum_freight_north_feb
 L  tooling_city_south_feb
 E  released_city_south_feb
 L  tooling_road_south_feb
 L  tooling_trail_south_feb
 E  released_trail_south_feb
 L  tooling_kids_south_feb
 E  released_kids_south_feb
 L  tooling_cargo_south_feb
 L  labour_south_feb
 L  overtime_cap_south_feb
 L  paint_shop_south_feb
 E  sum_hours_south_feb
 E  sum_freight_south_feb
 E  balance_city_feb
 E  demand_city_feb
 G  contracts_city_feb
 G  safety_city_feb
 E  balance_road_feb
 E  demand_road_feb
 G  contracts_road_feb
 G  safety_road_feb
 E  balance_trail_feb
 E  demand_trail_feb
 G  contracts_trail_feb
 G  safety_trail_feb
 E  balance_kids_feb
 E  demand_kids_feb
 G  contracts_kids_feb
 G  safety_kids_feb
 E  balance_cargo_feb
 E  demand_cargo_feb
 G  contracts_cargo_feb
 G  safety_cargo_feb
 L  warehouse_feb
 E  sum_aluminium_feb
 L  supplier_feb
 L  tooling_city_north_mar
 L  tooling_road_north_mar
 L  tooling_trail_north_mar
 L  tooling_kids_north_mar
 L  tooling_cargo_north_mar
 L  labour_north_mar
 L  overtime_cap_north_mar
 L  paint_shop_north_mar
 E  sum_hours_north_mar
 E  sum_freight_north_mar
 L  tooling_city_south_mar
 L  tooling_road_south_mar
 L  tooling_trail_south_mar
 L  tooling_kids_south_mar
 L  tooling_cargo_south_mar
 L  labour_south_mar
 L  overtime_cap_south_mar
 L  paint_shop_south_mar
 E  sum_hours_south_mar
 E  sum_freight_south_mar
 E  balance_city_mar
 E  demand_city_mar
 G  contracts_city_mar
 G  safety_city_mar
 E  balance_road_mar
 E  demand_road_mar
 G  contracts_road_mar
 G  safety_road_mar
 E  balance_trail_mar
 E  demand_trail_mar
 G  contracts_trail_mar
 G  safety_trail_mar
 E  balance_kids_mar
 E  demand_kids_mar
 G  contracts_kids_mar
 G  safety_kids_mar
 E  balance_cargo_mar
 E  demand_cargo_mar
 G  contracts_cargo_mar
 G  safety_cargo_mar
 L  warehouse_mar
 E  sum_aluminium_mar
 L  supplier_mar
 L  tooling_city_north_apr
 L  tooling_road_north_apr
 L  tooling_trail_north_apr
 L  tooling_kids_north_apr
 L  tooling_cargo_north_apr
 L  labour_north_apr
 L  overtime_cap_north_apr
 L  paint_shop_north_apr
 E  sum_hours_north_apr
 E  sum_freight_north_apr
 L  tooling_city_south_apr
 L  tooling_road_south_apr
 L  tooling_trail_south_apr
 L  tooling_kids_south_apr
 L  tooling_cargo_south_apr
 L  labour_south_apr
 L  overtime_cap_south_apr
 L  paint_shop_south_apr
 E  sum_hours_south_apr
 E  sum_freight_south_apr
 E  balance_city_apr
 E  demand_city_apr
 G  contracts_city_apr
 G  safety_city_apr
 E  balance_road_apr
 E  demand_road_apr
 G  contracts_road_apr
 G  safety_road_apr
 E  balance_trail_apr
 E  demand_trail_apr
 G  contracts_trail_apr
 G  safety_trail_apr
 E  balance_kids_apr
 E  demand_kids_apr
 G  contracts_kids_apr
 G  safety_kids_apr
 E  balance_cargo_apr
 E  demand_cargo_apr
 G  contracts_cargo_apr
 G  safety_cargo_apr
 L  warehouse_apr
 E  sum_aluminium_apr
 L  supplier_apr
 L  tooling_city_north_may
 L  tooling_road_north_may
 L  tooling_trail_north_may
 L  tooling_kids_north_may
 L  tooling_cargo_north_may
 L  labour_north_may
 L  overtime_cap_north_may
 L  paint_shop_north_may
 E  sum_hours_north_may
 E  sum_freight_north_may
 L  tooling_city_south_may
 L  tooling_road_south_may
 L  tooling_trail_south_may
 L  tooling_kids_south_may
 L  tooling_cargo_south_may
 L  labour_south_may
 L  overtime_cap_south_may
 L  paint_shop_south_may
 E  sum_hours_south_may
 E  sum_freight_south_may
 E  balance_city_may
 E  demand_city_may
 G  contracts_city_may
 G  safety_city_may
 E  balance_road_may
 E  demand_road_may
 G  contracts_road_may
 G  safety_road_may
 E  balance_trail_may
 E  demand_trail_may
 G  contracts_trail_may
 G  safety_trail_may
 E  balance_kids_may
 E  demand_kids_may
 G  contracts_kids_may
 G  safety_kids_may
 E  balance_cargo_may
 E  demand_cargo_may
 G  contracts_cargo_may
 G  safety_cargo_may
 L  warehouse_may
 E  sum_aluminium_may
 L  supplier_may
 L  tooling_city_north_jun
 L  tooling_road_north_jun
 L  tooling_trail_north_jun
 L  tooling_kids_north_jun
 L  tooling_cargo_north_jun
 L  labour_north_jun
 L  overtime_cap_north_jun
 L  paint_shop_north_jun
 E  sum_hours_north_jun
 E  sum_freight_north_jun
 L  tooling_city_south_jun
 L  tooling_road_south_jun
 L  tooling_trail_south_jun
 L  tooling_kids_south_jun
 L  tooling_cargo_south_jun
 L  labour_south_jun
 L  overtime_cap_south_jun
 L  paint_shop_south_jun
 E  sum_hours_south_jun
 E  sum_freight_south_jun
 E  balance_city_jun
 E  demand_city_jun
 G  contracts_city_jun
 G  safety_city_jun
 E  balance_road_jun
 E  demand_road_jun
 G  contracts_road_jun
 G  safety_road_jun
 E  balance_trail_jun
 E  demand_trail_jun
 G  contracts_trail_jun
 G  safety_trail_jun
 E  balance_kids_jun
 E  demand_kids_jun
 G  contracts_kids_jun
 G  safety_kids_jun
 E  balance_cargo_jun
 E  demand_cargo_jun
 G  contracts_cargo_jun
 G  safety_cargo_jun
 L  warehouse_jun
 E  sum_aluminium_jun
 L  supplier_jun
 L  tooling_city_north_jul
 L  tooling_road_north_jul
 L  tooling_trail_north_jul
 L  tooling_kids_north_jul
 L  tooling_cargo_north_jul
 L  labour_north_jul
 L  overtime_cap_north_jul
 L  paint_shop_north_jul
 E  sum_hours_north_jul
 E  sum_freight_north_jul
 L  tooling_city_south_jul
 L  tooling_road_south_jul
 L  tooling_trail_south_jul
 L  tooling_kids_south_jul
 L  tooling_cargo_south_jul
 L  labour_south_jul
 L  overtime_cap_south_jul
 L  paint_shop_south_jul
 E  sum_hours_south_jul
 E  sum_freight_south_jul
 E  balance_city_jul
 E  demand_city_jul
 G  contracts_city_jul
 G  safety_city_jul
 E  balance_road_jul
 E  demand_road_jul
 G  contracts_road_jul
 G  safety_road_jul
 E  balance_trail_jul
 E  demand_trail_jul
 G  contracts_trail_jul
 G  safety_trail_jul
 E  balance_kids_jul
 E  demand_kids_jul
 G  contracts_kids_jul
 G  safety_kids_jul
 E  balance_cargo_jul
 E  demand_cargo_jul
 G  contracts_cargo_jul
 G  safety_cargo_jul
 L  warehouse_jul
 E  sum_aluminium_jul
 L  supplier_jul
 L  tooling_city_north_aug
 L  tooling_road_north_aug
 L  tooling_trail_north_aug
 L  tooling_kids_north_aug
 L  tooling_cargo_north_aug
 L  labour_north_aug
 L  overtime_cap_north_aug
 L  paint_shop_north_aug
 E  sum_hours_north_aug
 E  sum_freight_north_aug
 L  tooling_city_south_aug
 L  tooling_road_south_aug
 L  tooling_trail_south_aug
 L  tooling_kids_south_aug
 L  tooling_cargo_south_aug
 L  labour_south_aug
 L  overtime_cap_south_aug
 L  paint_shop_south_aug
 E  sum_hours_south_aug
 E  sum_freight_south_aug
 E  balance_city_aug
 E  demand_city_aug
 G  contracts_city_aug
 G  safety_city_aug
 E  balance_road_aug
 E  demand_road_aug
 G  contracts_road_aug
 G  safety_road_aug
 E  balance_trail_aug
 E  demand_trail_aug
 G  contracts_trail_aug
 G  safety_trail_aug
 E  balance_kids_aug
 E  demand_kids_aug
 G  contracts_kids_aug
 G  safety_kids_aug
 E  balance_cargo_aug
 E  demand_cargo_aug
 G  contracts_cargo_aug
 G  safety_cargo_aug
 L  warehouse_aug
 E  sum_aluminium_aug
 L  supplier_aug
 L  tooling_city_north_sep
 L  tooling_road_north_sep
 L  tooling_trail_north_sep
 L  tooling_kids_north_sep
 L  tooling_cargo_north_sep
 L  labour_north_sep
 L  overtime_cap_north_sep
 L  paint_shop_north_sep
 E  sum_hours_north_sep
 E  sum_freight_north_sep
 L  tooling_city_south_sep
 L  tooling_road_south_sep
 L  tooling_trail_south_sep
 L  tooling_kids_south_sep
 L  tooling_cargo_south_sep
 L  labour_south_sep
 L  overtime_cap_south_sep
 L  paint_shop_south_sep
 E  sum_hours_south_sep
 E  sum_freight_south_sep
 E  balance_city_sep
 E  demand_city_sep
 G  contracts_city_sep
 G  safety_city_sep
 E  balance_road_sep
 E  demand_road_sep
 G  contracts_road_sep
 G  safety_road_sep
 E  balance_trail_sep
 E  demand_trail_sep
 G  contracts_trail_sep
 G  safety_trail_sep
 E  balance_kids_sep
 E  demand_kids_sep
 G  contracts_kids_sep
 G  safety_kids_sep
 E  balance_cargo_sep
 E  demand_cargo_sep
 G  contracts_cargo_sep
 G  safety_cargo_sep
 L  warehouse_sep
 E  sum_aluminium_sep
 L  supplier_sep
 L  tooling_city_north_oct
 L  tooling_road_north_oct
 L  tooling_trail_north_oct
 L  tooling_kids_north_oct
 L  tooling_cargo_north_oct
 L  labour_north_oct
 L  overtime_cap_north_oct
 L  paint_shop_north_oct
 E  sum_hours_north_oct
 E  sum_freight_north_oct
 L  tooling_city_south_oct
 L  tooling_road_south_oct
 L  tooling_trail_south_oct
 L  tooling_kids_south_oct
 L  tooling_cargo_south_oct
 L  labour_south_oct
 L  overtime_cap_south_oct
 L  paint_shop_south_oct
 E  sum_hours_south_oct
 E  sum_freight_south_oct
 E  balance_city_oct
 E  demand_city_oct
 G  contracts_city_oct
 G  safety_city_oct
 E  balance_road_oct
 E  demand_road_oct
 G  contracts_road_oct
 G  safety_road_oct
 E  balance_trail_oct
 E  demand_trail_oct
 G  contracts_trail_oct
 G  safety_trail_oct
 E  balance_kids_oct
 E  demand_kids_oct
 G  contracts_kids_oct
 G  safety_kids_oct
 E  balance_cargo_oct
 E  demand_cargo_oct
 G  contracts_cargo_oct
 G  safety_cargo_oct
 L  warehouse_oct
 E  sum_aluminium_oct
 L  supplier_oct
 L  tooling_city_north_nov
 L  tooling_road_north_nov
 L  tooling_trail_north_nov
 L  tooling_kids_north_nov
 L  tooling_cargo_north_nov
 L  labour_north_nov
 L  overtime_cap_north_nov
 L  paint_shop_north_nov
 E  sum_hours_north_nov
 E  sum_freight_north_nov
 L  tooling_city_south_nov
 L  tooling_road_south_nov
 L  tooling_trail_south_nov
 L  tooling_kids_south_nov
 L  tooling_cargo_south_nov
 L  labour_south_nov
 L  overtime_cap_south_nov
 L  paint_shop_south_nov
 E  sum_hours_south_nov
 E  sum_freight_south_nov
 E  balance_city_nov
 E  demand_city_nov
 G  contracts_city_nov
 G  safety_city_nov
 E  balance_road_nov
 E  demand_road_nov
 G  contracts_road_nov
 G  safety_road_nov
 E  balance_trail_nov
 E  demand_trail_nov
 G  contracts_trail_nov
 G  safety_trail_nov
 E  balance_kids_nov
 E  demand_kids_nov
 G  contracts_kids_nov
 G  safety_kids_nov
 E  balance_cargo_nov
 E  demand_cargo_nov
 G  contracts_cargo_nov
 G  safety_cargo_nov
 L  warehouse_nov
 E  sum_aluminium_nov
 L  supplier_nov
 L  tooling_city_north_dec
 L  tooling_road_north_dec
 L  tooling_trail_north_dec
 L  tooling_kids_north_dec
 L  tooling_cargo_north_dec
 L  labour_north_dec
 L  overtime_cap_north_dec
 L  paint_shop_north_dec
 E  sum_hours_north_dec
 E  sum_freight_north_dec
 L  tooling_city_south_dec
 L  tooling_road_south_dec
 L  tooling_trail_south_dec
 L  tooling_kids_south_dec
 L  tooling_cargo_south_dec
 L  labour_south_dec
 L  overtime_cap_south_dec
 L  paint_shop_south_dec
 E  sum_hours_south_dec
 E  sum_freight_south_dec
 E  balance_city_dec
 E  demand_city_dec
 G  contracts_city_dec
 G  safety_city_dec
 E  balance_road_dec
 E  demand_road_dec
 G  contracts_road_dec
 G  safety_road_dec
 E  balance_trail_dec
 E  demand_trail_dec
 G  contracts_trail_dec
 G  safety_trail_dec
 E  balance_kids_dec
 E  demand_kids_dec
 G  contracts_kids_dec
 G  safety_kids_dec
 E  balance_cargo_dec
 E  demand_cargo_dec
 G  contracts_cargo_dec
 G  safety_cargo_dec
 L  warehouse_dec
 E  sum_aluminium_dec
 L  supplier_dec
COLUMNS
    make_city_north_jan  OBJ       140.0
    make_city_north_jan  tooling_city_north_jan  1.0
    make_city_north_jan  released_city_north_jan  1.0
    make_city_north_jan  labour_north_jan  2.0
    make_city_north_jan  paint_shop_north_jan  0.25
    make_city_north_jan  sum_hours_north_jan  2.0
    make_city_north_jan  sum_freight_north_jan  6.0
    make_city_north_jan  balance_city_jan  1.0
    make_city_north_jan  sum_aluminium_jan  4.5
    make_road_north_jan  OBJ       380.0
    make_road_north_jan  tooling_road_north_jan  1.0
    make_road_north_jan  released_road_north_jan  1.0
    make_road_north_jan  labour_north_jan  3.5
    make_road_north_jan  paint_shop_north_jan  0.25
    make_road_north_jan  sum_hours_north_jan  3.5
    make_road_north_jan  sum_freight_north_jan  6.0
    make_road_north_jan  balance_road_jan  1.0
    make_road_north_jan  sum_aluminium_jan  3.0
    make_trail_north_jan  OBJ       310.0
    make_trail_north_jan  tooling_trail_north_jan  1.0
    make_trail_north_jan  released_trail_north_jan  1.0
    make_trail_north_jan  labour_north_jan  3.0
    make_trail_north_jan  paint_shop_north_jan  0.25
    make_trail_north_jan  sum_hours_north_jan  3.0
    make_trail_north_jan  sum_freight_north_jan  6.0
    make_trail_north_jan  balance_trail_jan  1.0
    make_trail_north_jan  sum_aluminium_jan  5.0
    make_kids_north_jan  OBJ       60.0
    make_kids_north_jan  tooling_kids_north_jan  1.0
    make_kids_north_jan  labour_north_jan  1.25
    make_kids_north_jan  paint_shop_north_jan  0.25
    make_kids_north_jan  sum_hours_north_jan  1.25
    make_kids_north_jan  sum_freight_north_jan  6.0
    make_kids_north_jan  balance_kids_jan  1.0
    make_kids_north_jan  sum_aluminium_jan  2.5
    make_cargo_north_jan  OBJ       700.0
    make_cargo_north_jan  tooling_cargo_north_jan  1.0
    make_cargo_north_jan  labour_north_jan  6.0
    make_cargo_north_jan  paint_shop_north_jan  0.25
    make_cargo_north_jan  sum_hours_north_jan  6.0
    make_cargo_north_jan  sum_freight_north_jan  6.0
    make_cargo_north_jan  balance_cargo_jan  1.0
    make_cargo_north_jan  sum_aluminium_jan  12.0
    overtime_north_jan  OBJ       15.5
    overtime_north_jan  labour_north_jan  -1.0
    overtime_north_jan  overtime_cap_north_jan  1.0
    hours_north_jan  OBJ       31.0
    hours_north_jan  sum_hours_north_jan  -1.0
    freight_north_jan  OBJ       1.0
    freight_north_jan  sum_freight_north_jan  -1.0
    make_city_south_jan  OBJ       140.0
    make_city_south_jan  tooling_city_south_jan  1.0
    make_city_south_jan  released_city_south_jan  1.0
    make_city_south_jan  labour_south_jan  2.0
    make_city_south_jan  paint_shop_south_jan  0.25
    make_city_south_jan  sum_hours_south_jan  2.0
    make_city_south_jan  sum_freight_south_jan  14.0
    make_city_south_jan  balance_city_jan  1.0
    make_city_south_jan  sum_aluminium_jan  4.5
    make_road_south_jan  OBJ       380.0
    make_road_south_jan  tooling_road_south_jan  1.0
    make_road_south_jan  labour_south_jan  3.5
    make_road_south_jan  paint_shop_south_jan  0.25
    make_road_south_jan  sum_hours_south_jan  3.5
    make_road_south_jan  sum_freight_south_jan  14.0
    make_road_south_jan  balance_road_jan  1.0
    make_road_south_jan  sum_aluminium_jan  3.0
    make_trail_south_jan  OBJ       310.0
    make_trail_south_jan  tooling_trail_south_jan  1.0
    make_trail_south_jan  released_trail_south_jan  1.0
    make_trail_south_jan  labour_south_jan  3.0
    make_trail_south_jan  paint_shop_south_jan  0.25
    make_trail_south_jan  sum_hours_south_jan  3.0
    make_trail_south_jan  sum_freight_south_jan  14.0
    make_trail_south_jan  balance_trail_jan  1.0
    make_trail_south_jan  sum_aluminium_jan  5.0
    make_kids_south_jan  OBJ       60.0
    make_kids_south_jan  tooling_kids_south_jan  1.0
    make_kids_south_jan  released_kids_south_jan  1.0
    make_kids_south_jan  labour_south_jan  1.25
    make_kids_south_jan  paint_shop_south_jan  0.25
    make_kids_south_jan  sum_hours_south_jan  1.25
    make_kids_south_jan  sum_freight_south_jan  14.0
    make_kids_south_jan  balance_kids_jan  1.0
    make_kids_south_jan  sum_aluminium_jan  2.5
    make_cargo_south_jan  OBJ       700.0
    make_cargo_south_jan  tooling_cargo_south_jan  1.0
    make_cargo_south_jan  labour_south_jan  6.0
    make_cargo_south_jan  paint_shop_south_jan  0.25
    make_cargo_south_jan  sum_hours_south_jan  6.0
    make_cargo_south_jan  sum_freight_south_jan  14.0
    make_cargo_south_jan  balance_cargo_jan  1.0
    make_cargo_south_jan  sum_aluminium_jan  12.0
    overtime_south_jan  OBJ       12.0
    overtime_south_jan  labour_south_jan  -1.0
    overtime_south_jan  overtime_cap_south_jan  1.0
    hours_south_jan  OBJ       24.0
    hours_south_jan  sum_hours_south_jan  -1.0
    freight_south_jan  OBJ       1.0
    freight_south_jan  sum_freight_south_jan  -1.0
    sell_city_jan  balance_city_jan  -1.0
    sell_city_jan  demand_city_jan  1.0
    sell_city_jan  contracts_city_jan  1.0
    stock_city_jan  OBJ       2.8
    stock_city_jan  balance_city_jan  -1.0
    stock_city_jan  safety_city_jan  1.0
    stock_city_jan  warehouse_jan  0.125
    stock_city_jan  balance_city_feb  1.0
    lost_city_jan  OBJ       420.0
    lost_city_jan  demand_city_jan  1.0
    sell_road_jan  balance_road_jan  -1.0
    sell_road_jan  demand_road_jan  1.0
    sell_road_jan  contracts_road_jan  1.0
    stock_road_jan  OBJ       7.6
    stock_road_jan  balance_road_jan  -1.0
    stock_road_jan  safety_road_jan  1.0
    stock_road_jan  warehouse_jan  0.125
    stock_road_jan  balance_road_feb  1.0
    lost_road_jan  OBJ       1100.0
    lost_road_jan  demand_road_jan  1.0
    sell_trail_jan  balance_trail_jan  -1.0
    sell_trail_jan  demand_trail_jan  1.0
    sell_trail_jan  contracts_trail_jan  1.0
    stock_trail_jan  OBJ       6.2
    stock_trail_jan  balance_trail_jan  -1.0
    stock_trail_jan  safety_trail_jan  1.0
    stock_trail_jan  warehouse_jan  0.125
    stock_trail_jan  balance_trail_feb  1.0
    lost_trail_jan  OBJ       850.0
    lost_trail_jan  demand_trail_jan  1.0
    sell_kids_jan  balance_kids_jan  -1.0
    sell_kids_jan  demand_kids_jan  1.0
    sell_kids_jan  contracts_kids_jan  1.0
    stock_kids_jan  OBJ       1.2
    stock_kids_jan  balance_kids_jan  -1.0
    stock_kids_jan  safety_kids_jan  1.0
    stock_kids_jan  warehouse_jan  0.0625
    stock_kids_jan  balance_kids_feb  1.0
    lost_kids_jan  OBJ       190.0
    lost_kids_jan  demand_kids_jan  1.0
    sell_cargo_jan  balance_cargo_jan  -1.0
    sell_cargo_jan  demand_cargo_jan  1.0
    sell_cargo_jan  contracts_cargo_jan  1.0
    stock_cargo_jan  OBJ       14.0
    stock_cargo_jan  balance_cargo_jan  -1.0
    stock_cargo_jan  safety_cargo_jan  1.0
    stock_cargo_jan  warehouse_jan  0.5
    stock_cargo_jan  balance_cargo_feb  1.0
    lost_cargo_jan  OBJ       2100.0
    lost_cargo_jan  demand_cargo_jan  1.0
    aluminium_jan  OBJ       3.2
    aluminium_jan  sum_aluminium_jan  -1.0
    aluminium_jan  supplier_jan  1.0
    make_city_north_feb  OBJ       140.0
    make_city_north_feb  tooling_city_north_feb  1.0
    make_city_north_feb  released_city_north_feb  1.0
    make_city_north_feb  labour_north_feb  2.0
    make_city_north_feb  paint_shop_north_feb  0.25
    make_city_north_feb  sum_hours_north_feb  2.0
    make_city_north_feb  sum_freight_north_feb  6.0
    make_city_north_feb  balance_city_feb  1.0
    make_city_north_feb  sum_aluminium_feb  4.5
    make_road_north_feb  OBJ       380.0
    make_road_north_feb  tooling_road_north_feb  1.0
    make_road_north_feb  released_road_north_feb  1.0
    make_road_north_feb  labour_north_feb  3.5
    make_road_north_feb  paint_shop_north_feb  0.25
    make_road_north_feb  sum_hours_north_feb  3.5
    make_road_north_feb  sum_freight_north_feb  6.0
    make_road_north_feb  balance_road_feb  1.0
    make_road_north_feb  sum_aluminium_feb  3.0
    make_trail_north_feb  OBJ       310.0
    make_trail_north_feb  tooling_trail_north_feb  1.0
    make_trail_north_feb  released_trail_north_feb  1.0
    make_trail_north_feb  labour_north_feb  3.0
    make_trail_north_feb  paint_shop_north_feb  0.25
    make_trail_north_feb  sum_hours_north_feb  3.0
    make_trail_north_feb  sum_freight_north_feb  6.0
    make_trail_north_feb  balance_trail_feb  1.0
    make_trail_north_feb  sum_aluminium_feb  5.0
    make_kids_north_feb  OBJ       60.0
    make_kids_north_feb  tooling_kids_north_feb  1.0
    make_kids_north_feb  labour_north_feb  1.25
    make_kids_north_feb  paint_shop_north_feb  0.25
    make_kids_north_feb  sum_hours_north_feb  1.25
    make_kids_north_feb  sum_freight_north_feb  6.0
    make_kids_north_feb  balance_kids_feb  1.0
    make_kids_north_feb  sum_aluminium_feb  2.5
    make_cargo_north_feb  OBJ       700.0
    make_cargo_north_feb  tooling_cargo_north_feb  1.0
    make_cargo_north_feb  labour_north_feb  6.0
    make_cargo_north_feb  paint_shop_north_feb  0.25
    make_cargo_north_feb  sum_hours_north_feb  6.0
    make_cargo_north_feb  sum_freight_north_feb  6.0
    make_cargo_north_feb  balance_cargo_feb  1.0
    make_cargo_north_feb  sum_aluminium_feb  12.0
    overtime_north_feb  OBJ       15.5
    overtime_north_feb  labour_north_feb  -1.0
    overtime_north_feb  overtime_cap_north_feb  1.0
    hours_north_feb  OBJ       31.0
    hours_north_feb  sum_hours_north_feb  -1.0
    freight_north_feb  OBJ       1.0
    freight_north_feb  sum_freight_north_feb  -1.0
    make_city_south_feb  OBJ       140.0
    make_city_south_feb  tooling_city_south_feb  1.0
    make_city_south_feb  released_city_south_feb  1.0
    make_city_south_feb  labour_south_feb  2.0
    make_city_south_feb  paint_shop_south_feb  0.25
    make_city_south_feb  sum_hours_south_feb  2.0
    make_city_south_feb  sum_freight_south_feb  14.0
    make_city_south_feb  balance_city_feb  1.0
    make_city_south_feb  sum_aluminium_feb  4.5
    make_road_south_feb  OBJ       380.0
    make_road_south_feb  tooling_road_south_feb  1.0
    make_road_south_feb  labour_south_feb  3.5
    make_road_south_feb  paint_shop_south_feb  0.25
    make_road_south_feb  sum_hours_south_feb  3.5
    make_road_south_feb  sum_freight_south_feb  14.0
    make_road_south_feb  balance_road_feb  1.0
    make_road_south_feb  sum_aluminium_feb  3.0
    make_trail_south_feb  OBJ       310.0
    make_trail_south_feb  tooling_trail_south_feb  1.0
    make_trail_south_feb  released_trail_south_feb  1.0
    make_trail_south_feb  labour_south_feb  3.0
    make_trail_south_feb  paint_shop_south_feb  0.25
    make_trail_south_feb  sum_hours_south_feb  3.0
    make_trail_south_feb  sum_freight_south_feb  14.0
    make_trail_south_feb  balance_trail_feb  1.0
    make_trail_south_feb  sum_aluminium_feb  5.0
    make_kids_south_feb  OBJ       60.0
    make_kids_south_feb  tooling_kids_south_feb  1.0
    make_kids_south_feb  released_kids_south_feb  1.0
    make_kids_south_feb  labour_south_feb  1.25
    make_kids_south_feb  paint_shop_south_feb  0.25
    make_kids_south_feb  sum_hours_south_feb  1.25
    make_kids_south_feb  sum_freight_south_feb  14.0
    make_kids_south_feb  balance_kids_feb  1.0
    make_kids_south_feb  sum_aluminium_feb  2.5
    make_cargo_south_feb  OBJ       700.0
    make_cargo_south_feb  tooling_cargo_south_feb  1.0
    make_cargo_south_feb  labour_south_feb  6.0
    make_cargo_south_feb  paint_shop_south_feb  0.25
    make_cargo_south_feb  sum_hours_south_feb  6.0
    make_cargo_south_feb  sum_freight_south_feb  14.0
    make_cargo_south_feb  balance_cargo_feb  1.0
    make_cargo_south_feb  sum_aluminium_feb  12.0
    overtime_south_feb  OBJ       12.0
    overtime_south_feb  labour_south_feb  -1.0
    overtime_south_feb  overtime_cap_south_feb  1.0
    hours_south_feb  OBJ       24.0
    hours_south_feb  sum_hours_south_feb  -1.0
    freight_south_feb  OBJ       1.0
    freight_south_feb  sum_freight_south_feb  -1.0
    sell_city_feb  balance_city_feb  -1.0
    sell_city_feb  demand_city_feb  1.0
    sell_city_feb  contracts_city_feb  1.0
    stock_city_feb  OBJ       2.8
    stock_city_feb  balance_city_feb  -1.0
    stock_city_feb  safety_city_feb  1.0
    stock_city_feb  warehouse_feb  0.125
    stock_city_feb  balance_city_mar  1.0
    lost_city_feb  OBJ       420.0
    lost_city_feb  demand_city_feb  1.0
    sell_road_feb  balance_road_feb  -1.0
    sell_road_feb  demand_road_feb  1.0
    sell_road_feb  contracts_road_feb  1.0
    stock_road_feb  OBJ       7.6
    stock_road_feb  balance_road_feb  -1.0
    stock_road_feb  safety_road_feb  1.0
    stock_road_feb  warehouse_feb  0.125
    stock_road_feb  balance_road_mar  1.0
    lost_road_feb  OBJ       1100.0
    lost_road_feb  demand_road_feb  1.0
    sell_trail_feb  balance_trail_feb  -1.0
    sell_trail_feb  demand_trail_feb  1.0
    sell_trail_feb  contracts_trail_feb  1.0
    stock_trail_feb  OBJ       6.2
    stock_trail_feb  balance_trail_feb  -1.0
    stock_trail_feb  safety_trail_feb  1.0
    stock_trail_feb  warehouse_feb  0.125
    stock_trail_feb  balance_trail_mar  1.0
    lost_trail_feb  OBJ       850.0
    lost_trail_feb  demand_trail_feb  1.0
    sell_kids_feb  balance_kids_feb  -1.0
    sell_kids_feb  demand_kids_feb  1.0
    sell_kids_feb  contracts_kids_feb  1.0
    stock_kids_feb  OBJ       1.2
    stock_kids_feb  balance_kids_feb  -1.0
    stock_kids_feb  safety_kids_feb  1.0
    stock_kids_feb  warehouse_feb  0.0625
    stock_kids_feb  balance_kids_mar  1.0
    lost_kids_feb  OBJ       190.0
    lost_kids_feb  demand_kids_feb  1.0
    sell_cargo_feb  balance_cargo_feb  -1.0
    sell_cargo_feb  demand_cargo_feb  1.0
    sell_cargo_feb  contracts_cargo_feb  1.0
    stock_cargo_feb  OBJ       14.0
    stock_cargo_feb  balance_cargo_feb  -1.0
    stock_cargo_feb  safety_cargo_feb  1.0
    stock_cargo_feb  warehouse_feb  0.5
    stock_cargo_feb  balance_cargo_mar  1.0
    lost_cargo_feb  OBJ       2100.0
    lost_cargo_feb  demand_cargo_feb  1.0
    aluminium_feb  OBJ       3.2
    aluminium_feb  sum_aluminium_feb  -1.0
    aluminium_feb  supplier_feb  1.0
    make_city_north_mar  OBJ       140.0
    make_city_north_mar  tooling_city_north_mar  1.0
    make_city_north_mar  labour_north_mar  2.0
    make_city_north_mar  paint_shop_north_mar  0.25
    make_city_north_mar  sum_hours_north_mar  2.0
    make_city_north_mar  sum_freight_north_mar  6.0
    make_city_north_mar  balance_city_mar  1.0
    make_city_north_mar  sum_aluminium_mar  4.5
    make_road_north_mar  OBJ       380.0
    make_road_north_mar  tooling_road_north_mar  1.0
    make_road_north_mar  labour_north_mar  3.5
    make_road_north_mar  paint_shop_north_mar  0.25
    make_road_north_mar  sum_hours_north_mar  3.5
    make_road_north_mar  sum_freight_north_mar  6.0
    make_road_north_mar  balance_road_mar  1.0
    make_road_north_mar  sum_aluminium_mar  3.0
    make_trail_north_mar  OBJ       310.0
    make_trail_north_mar  tooling_trail_north_mar  1.0
    make_trail_north_mar  labour_north_mar  3.0
    make_trail_north_mar  paint_shop_north_mar  0.25
    make_trail_north_mar  sum_hours_north_mar  3.0
    make_trail_north_mar  sum_freight_north_mar  6.0
    make_trail_north_mar  balance_trail_mar  1.0
    make_trail_north_mar  sum_aluminium_mar  5.0
    make_kids_north_mar  OBJ       60.0
    make_kids_north_mar  tooling_kids_north_mar  1.0
    make_kids_north_mar  labour_north_mar  1.25
    make_kids_north_mar  paint_shop_north_mar  0.25
    make_kids_north_mar  sum_hours_north_mar  1.25
    make_kids_north_mar  sum_freight_north_mar  6.0
    make_kids_north_mar  balance_kids_mar  1.0
    make_kids_north_mar  sum_aluminium_mar  2.5
    make_cargo_north_mar  OBJ       700.0
    make_cargo_north_mar  tooling_cargo_north_mar  1.0
    make_cargo_north_mar  labour_north_mar  6.0
    make_cargo_north_mar  paint_shop_north_mar  0.25
    make_cargo_north_mar  sum_hours_north_mar  6.0
    make_cargo_north_mar  sum_freight_north_mar  6.0
    make_cargo_north_mar  balance_cargo_mar  1.0
    make_cargo_north_mar  sum_aluminium_mar  12.0
    overtime_north_mar  OBJ       15.5
    overtime_north_mar  labour_north_mar  -1.0
    overtime_north_mar  overtime_cap_north_mar  1.0
    hours_north_mar  OBJ       31.0
    hours_north_mar  sum_hours_north_mar  -1.0
    freight_north_mar  OBJ       1.0
    freight_north_mar  sum_freight_north_mar  -1.0
    make_city_south_mar  OBJ       140.0
    make_city_south_mar  tooling_city_south_mar  1.0
    make_city_south_mar  labour_south_mar  2.0
    make_city_south_mar  paint_shop_south_mar  0.25
    make_city_south_mar  sum_hours_south_mar  2.0
    make_city_south_mar  sum_freight_south_mar  14.0
    make_city_south_mar  balance_city_mar  1.0
    make_city_south_mar  sum_aluminium_mar  4.5
    make_road_south_mar  OBJ       380.0
    make_road_south_mar  tooling_road_south_mar  1.0
    make_road_south_mar  labour_south_mar  3.5
    make_road_south_mar  paint_shop_south_mar  0.25
    make_road_south_mar  sum_hours_south_mar  3.5
    make_road_south_mar  sum_freight_south_mar  14.0
    make_road_south_mar  balance_road_mar  1.0
    make_road_south_mar  sum_aluminium_mar  3.0
    make_trail_south_mar  OBJ       310.0
    make_trail_south_mar  tooling_trail_south_mar  1.0
    make_trail_south_mar  labour_south_mar  3.0
    make_trail_south_mar  paint_shop_south_mar  0.25
    make_trail_south_mar  sum_hours_south_mar  3.0
    make_trail_south_mar  sum_freight_south_mar  14.0
    make_trail_south_mar  balance_trail_mar  1.0
    make_trail_south_mar  sum_aluminium_mar  5.0
    make_kids_south_mar  OBJ       60.0
    make_kids_south_mar  tooling_kids_south_mar  1.0
    make_kids_south_mar  labour_south_mar  1.25
    make_kids_south_mar  paint_shop_south_mar  0.25
    make_kids_south_mar  sum_hours_south_mar  1.25
    make_kids_south_mar  sum_freight_south_mar  14.0
    make_kids_south_mar  balance_kids_mar  1.0
    make_kids_south_mar  sum_aluminium_mar  2.5
    make_cargo_south_mar  OBJ       700.0
    make_cargo_south_mar  tooling_cargo_south_mar  1.0
    make_cargo_south_mar  labour_south_mar  6.0
    make_cargo_south_mar  paint_shop_south_mar  0.25
    make_cargo_south_mar  sum_hours_south_mar  6.0
    make_cargo_south_mar  sum_freight_south_mar  14.0
    make_cargo_south_mar  balance_cargo_mar  1.0
    make_cargo_south_mar  sum_aluminium_mar  12.0
    overtime_south_mar  OBJ       12.0
    overtime_south_mar  labour_south_mar  -1.0
    overtime_south_mar  overtime_cap_south_mar  1.0
    hours_south_mar  OBJ       24.0
    hours_south_mar  sum_hours_south_mar  -1.0
    freight_south_mar  OBJ       1.0
    freight_south_mar  sum_freight_south_mar  -1.0
    sell_city_mar  balance_city_mar  -1.0
    sell_city_mar  demand_city_mar  1.0
    sell_city_mar  contracts_city_mar  1.0
    stock_city_mar  OBJ       2.8
    stock_city_mar  balance_city_mar  -1.0
    stock_city_mar  safety_city_mar  1.0
    stock_city_mar  warehouse_mar  0.125
    stock_city_mar  balance_city_apr  1.0
    lost_city_mar  OBJ       420.0
    lost_city_mar  demand_city_mar  1.0
    sell_road_mar  balance_road_mar  -1.0
    sell_road_mar  demand_road_mar  1.0
    sell_road_mar  contracts_road_mar  1.0
    stock_road_mar  OBJ       7.6
    stock_road_mar  balance_road_mar  -1.0
    stock_road_mar  safety_road_mar  1.0
    stock_road_mar  warehouse_mar  0.125
    stock_road_mar  balance_road_apr  1.0
    lost_road_mar  OBJ       1100.0
    lost_road_mar  demand_road_mar  1.0
    sell_trail_mar  balance_trail_mar  -1.0
    sell_trail_mar  demand_trail_mar  1.0
    sell_trail_mar  contracts_trail_mar  1.0
    stock_trail_mar  OBJ       6.2
    stock_trail_mar  balance_trail_mar  -1.0
    stock_trail_mar  safety_trail_mar  1.0
    stock_trail_mar  warehouse_mar  0.125
    stock_trail_mar  balance_trail_apr  1.0
    lost_trail_mar  OBJ       850.0
    lost_trail_mar  demand_trail_mar  1.0
    sell_kids_mar  balance_kids_mar  -1.0
    sell_kids_mar  demand_kids_mar  1.0
    sell_kids_mar  contracts_kids_mar  1.0
    stock_kids_mar  OBJ       1.2
    stock_kids_mar  balance_kids_mar  -1.0
    stock_kids_mar  safety_kids_mar  1.0
    stock_kids_mar  warehouse_mar  0.0625
    stock_kids_mar  balance_kids_apr  1.0
    lost_kids_mar  OBJ       190.0
    lost_kids_mar  demand_kids_mar  1.0
    sell_cargo_mar  balance_cargo_mar  -1.0
    sell_cargo_mar  demand_cargo_mar  1.0
    sell_cargo_mar  contracts_cargo_mar  1.0
    stock_cargo_mar  OBJ       14.0
    stock_cargo_mar  balance_cargo_mar  -1.0
    stock_cargo_mar  safety_cargo_mar  1.0
    stock_cargo_mar  warehouse_mar  0.5
    stock_cargo_mar  balance_cargo_apr  1.0
    lost_cargo_mar  OBJ       2100.0
    lost_cargo_mar  demand_cargo_mar  1.0
    aluminium_mar  OBJ       3.2
    aluminium_mar  sum_aluminium_mar  -1.0
    aluminium_mar  supplier_mar  1.0
    make_city_north_apr  OBJ       140.0
    make_city_north_apr  tooling_city_north_apr  1.0
    make_city_north_apr  labour_north_apr  2.0
    make_city_north_apr  paint_shop_north_apr  0.25
    make_city_north_apr  sum_hours_north_apr  2.0
    make_city_north_apr  sum_freight_north_apr  6.0
    make_city_north_apr  balance_city_apr  1.0
    make_city_north_apr  sum_aluminium_apr  4.5
    make_road_north_apr  OBJ       380.0
    make_road_north_apr  tooling_road_north_apr  1.0
    make_road_north_apr  labour_north_apr  3.5
    make_road_north_apr  paint_shop_north_apr  0.25
    make_road_north_apr  sum_hours_north_apr  3.5
    make_road_north_apr  sum_freight_north_apr  6.0
    make_road_north_apr  balance_road_apr  1.0
    make_road_north_apr  sum_aluminium_apr  3.0
    make_trail_north_apr  OBJ       310.0
    make_trail_north_apr  tooling_trail_north_apr  1.0
    make_trail_north_apr  labour_north_apr  3.0
    make_trail_north_apr  paint_shop_north_apr  0.25
    make_trail_north_apr  sum_hours_north_apr  3.0
    make_trail_north_apr  sum_freight_north_apr  6.0
    make_trail_north_apr  balance_trail_apr  1.0
    make_trail_north_apr  sum_aluminium_apr  5.0
    make_kids_north_apr  OBJ       60.0
    make_kids_north_apr  tooling_kids_north_apr  1.0
    make_kids_north_apr  labour_north_apr  1.25
    make_kids_north_apr  paint_shop_north_apr  0.25
    make_kids_north_apr  sum_hours_north_apr  1.25
    make_kids_north_apr  sum_freight_north_apr  6.0
    make_kids_north_apr  balance_kids_apr  1.0
    make_kids_north_apr  sum_aluminium_apr  2.5
    make_cargo_north_apr  OBJ       700.0
    make_cargo_north_apr  tooling_cargo_north_apr  1.0
    make_cargo_north_apr  labour_north_apr  6.0
    make_cargo_north_apr  paint_shop_north_apr  0.25
    make_cargo_north_apr  sum_hours_north_apr  6.0
    make_cargo_north_apr  sum_freight_north_apr  6.0
    make_cargo_north_apr  balance_cargo_apr  1.0
    make_cargo_north_apr  sum_aluminium_apr  12.0
    overtime_north_apr  OBJ       15.5
    overtime_north_apr  labour_north_apr  -1.0
    overtime_north_apr  overtime_cap_north_apr  1.0
    hours_north_apr  OBJ       31.0
    hours_north_apr  sum_hours_north_apr  -1.0
    freight_north_apr  OBJ       1.0
    freight_north_apr  sum_freight_north_apr  -1.0
    make_city_south_apr  OBJ       140.0
    make_city_south_apr  tooling_city_south_apr  1.0
    make_city_south_apr  labour_south_apr  2.0
    make_city_south_apr  paint_shop_south_apr  0.25
    make_city_south_apr  sum_hours_south_apr  2.0
    make_city_south_apr  sum_freight_south_apr  14.0
    make_city_south_apr  balance_city_apr  1.0
    make_city_south_apr  sum_aluminium_apr  4.5
    make_road_south_apr  OBJ       380.0
    make_road_south_apr  tooling_road_south_apr  1.0
    make_road_south_apr  labour_south_apr  3.5
    make_road_south_apr  paint_shop_south_apr  0.25
    make_road_south_apr  sum_hours_south_apr  3.5
    make_road_south_apr  sum_freight_south_apr  14.0
    make_road_south_apr  balance_road_apr  1.0
    make_road_south_apr  sum_aluminium_apr  3.0
    make_trail_south_apr  OBJ       310.0
    make_trail_south_apr  tooling_trail_south_apr  1.0
    make_trail_south_apr  labour_south_apr  3.0
    make_trail_south_apr  paint_shop_south_apr  0.25
    make_trail_south_apr  sum_hours_south_apr  3.0
    make_trail_south_apr  sum_freight_south_apr  14.0
    make_trail_south_apr  balance_trail_apr  1.0
    make_trail_south_apr  sum_aluminium_apr  5.0
    make_kids_south_apr  OBJ       60.0
    make_kids_south_apr  tooling_kids_south_apr  1.0
    make_kids_south_apr  labour_south_apr  1.25
    make_kids_south_apr  paint_shop_south_apr  0.25
    make_kids_south_apr  sum_hours_south_apr  1.25
    make_kids_south_apr  sum_freight_south_apr  14.0
    make_kids_south_apr  balance_kids_apr  1.0
    make_kids_south_apr  sum_aluminium_apr  2.5
    make_cargo_south_apr  OBJ       700.0
    make_cargo_south_apr  tooling_cargo_south_apr  1.0
    make_cargo_south_apr  labour_south_apr  6.0
    make_cargo_south_apr  paint_shop_south_apr  0.25
    make_cargo_south_apr  sum_hours_south_apr  6.0
    make_cargo_south_apr  sum_freight_south_apr  14.0
    make_cargo_south_apr  balance_cargo_apr  1.0
    make_cargo_south_apr  sum_aluminium_apr  12.0
    overtime_south_apr  OBJ       12.0
    overtime_south_apr  labour_south_apr  -1.0
    overtime_south_apr  overtime_cap_south_apr  1.0
    hours_south_apr  OBJ       24.0
    hours_south_apr  sum_hours_south_apr  -1.0
    freight_south_apr  OBJ       1.0
    freight_south_apr  sum_freight_south_apr  -1.0
    sell_city_apr  balance_city_apr  -1.0
    sell_city_apr  demand_city_apr  1.0
    sell_city_apr  contracts_city_apr  1.0
    stock_city_apr  OBJ       2.8
    stock_city_apr  balance_city_apr  -1.0
    stock_city_apr  safety_city_apr  1.0
    stock_city_apr  warehouse_apr  0.125
    stock_city_apr  balance_city_may  1.0
    lost_city_apr  OBJ       420.0
    lost_city_apr  demand_city_apr  1.0
    sell_road_apr  balance_road_apr  -1.0
    sell_road_apr  demand_road_apr  1.0
    sell_road_apr  contracts_road_apr  1.0
    stock_road_apr  OBJ       7.6
    stock_road_apr  balance_road_apr  -1.0
    stock_road_apr  safety_road_apr  1.0
    stock_road_apr  warehouse_apr  0.125
    stock_road_apr  balance_road_may  1.0
    lost_road_apr  OBJ       1100.0
    lost_road_apr  demand_road_apr  1.0
    sell_trail_apr  balance_trail_apr  -1.0
    sell_trail_apr  demand_trail_apr  1.0
    sell_trail_apr  contracts_trail_apr  1.0
    stock_trail_apr  OBJ       6.2
    stock_trail_apr  balance_trail_apr  -1.0
    stock_trail_apr  safety_trail_apr  1.0
    stock_trail_apr  warehouse_apr  0.125
    stock_trail_apr  balance_trail_may  1.0
    lost_trail_apr  OBJ       850.0
    lost_trail_apr  demand_trail_apr  1.0
    sell_kids_apr  balance_kids_apr  -1.0
    sell_kids_apr  demand_kids_apr  1.0
    sell_kids_apr  contracts_kids_apr  1.0
    stock_kids_apr  OBJ       1.2
    stock_kids_apr  balance_kids_apr  -1.0
    stock_kids_apr  safety_kids_apr  1.0
    stock_kids_apr  warehouse_apr  0.0625
    stock_kids_apr  balance_kids_may  1.0
    lost_kids_apr  OBJ       190.0
    lost_kids_apr  demand_kids_apr  1.0
    sell_cargo_apr  balance_cargo_apr  -1.0
    sell_cargo_apr  demand_cargo_apr  1.0
    sell_cargo_apr  contracts_cargo_apr  1.0
    stock_cargo_apr  OBJ       14.0
    stock_cargo_apr  balance_cargo_apr  -1.0
    stock_cargo_apr  safety_cargo_apr  1.0
    stock_cargo_apr  warehouse_apr  0.5
    stock_cargo_apr  balance_cargo_may  1.0
    lost_cargo_apr  OBJ       2100.0
    lost_cargo_apr  demand_cargo_apr  1.0
    aluminium_apr  OBJ       3.2
    aluminium_apr  sum_aluminium_apr  -1.0
    aluminium_apr  supplier_apr  1.0
    make_city_north_may  OBJ       140.0
    make_city_north_may  tooling_city_north_may  1.0
    make_city_north_may  labour_north_may  2.0
    make_city_north_may  paint_shop_north_may  0.25
    make_city_north_may  sum_hours_north_may  2.0
    make_city_north_may  sum_freight_north_may  6.0
    make_city_north_may  balance_city_may  1.0
    make_city_north_may  sum_aluminium_may  4.5
    make_road_north_may  OBJ       380.0
    make_road_north_may  tooling_road_north_may  1.0
    make_road_north_may  labour_north_may  3.5
    make_road_north_may  paint_shop_north_may  0.25
    make_road_north_may  sum_hours_north_may  3.5
    make_road_north_may  sum_freight_north_may  6.0
    make_road_north_may  balance_road_may  1.0
    make_road_north_may  sum_aluminium_may  3.0
    make_trail_north_may  OBJ       310.0
    make_trail_north_may  tooling_trail_north_may  1.0
    make_trail_north_may  labour_north_may  3.0
    make_trail_north_may  paint_shop_north_may  0.25
    make_trail_north_may  sum_hours_north_may  3.0
    make_trail_north_may  sum_freight_north_may  6.0
    make_trail_north_may  balance_trail_may  1.0
    make_trail_north_may  sum_aluminium_may  5.0
    make_kids_north_may  OBJ       60.0
    make_kids_north_may  tooling_kids_north_may  1.0
    make_kids_north_may  labour_north_may  1.25
    make_kids_north_may  paint_shop_north_may  0.25
    make_kids_north_may  sum_hours_north_may  1.25
    make_kids_north_may  sum_freight_north_may  6.0
    make_kids_north_may  balance_kids_may  1.0
    make_kids_north_may  sum_aluminium_may  2.5
    make_cargo_north_may  OBJ       700.0
    make_cargo_north_may  tooling_cargo_north_may  1.0
    make_cargo_north_may  labour_north_may  6.0
    make_cargo_north_may  paint_shop_north_may  0.25
    make_cargo_north_may  sum_hours_north_may  6.0
    make_cargo_north_may  sum_freight_north_may  6.0
    make_cargo_north_may  balance_cargo_may  1.0
    make_cargo_north_may  sum_aluminium_may  12.0
    overtime_north_may  OBJ       15.5
    overtime_north_may  labour_north_may  -1.0
    overtime_north_may  overtime_cap_north_may  1.0
    hours_north_may  OBJ       31.0
    hours_north_may  sum_hours_north_may  -1.0
    freight_north_may  OBJ       1.0
    freight_north_may  sum_freight_north_may  -1.0
    make_city_south_may  OBJ       140.0
    make_city_south_may  tooling_city_south_may  1.0
    make_city_south_may  labour_south_may  2.0
    make_city_south_may  paint_shop_south_may  0.25
    make_city_south_may  sum_hours_south_may  2.0
    make_city_south_may  sum_freight_south_may  14.0
    make_city_south_may  balance_city_may  1.0
    make_city_south_may  sum_aluminium_may  4.5
    make_road_south_may  OBJ       380.0
    make_road_south_may  tooling_road_south_may  1.0
    make_road_south_may  labour_south_may  3.5
    make_road_south_may  paint_shop_south_may  0.25
    make_road_south_may  sum_hours_south_may  3.5
    make_road_south_may  sum_freight_south_may  14.0
    make_road_south_may  balance_road_may  1.0
    make_road_south_may  sum_aluminium_may  3.0
    make_trail_south_may  OBJ       310.0
    make_trail_south_may  tooling_trail_south_may  1.0
    make_trail_south_may  labour_south_may  3.0
    make_trail_south_may  paint_shop_south_may  0.25
    make_trail_south_may  sum_hours_south_may  3.0
    make_trail_south_may  sum_freight_south_may  14.0
    make_trail_south_may  balance_trail_may  1.0
    make_trail_south_may  sum_aluminium_may  5.0
    make_kids_south_may  OBJ       60.0
    make_kids_south_may  tooling_kids_south_may  1.0
    make_kids_south_may  labour_south_may  1.25
    make_kids_south_may  paint_shop_south_may  0.25
    make_kids_south_may  sum_hours_south_may  1.25
    make_kids_south_may  sum_freight_south_may  14.0
    make_kids_south_may  balance_kids_may  1.0
    make_kids_south_may  sum_aluminium_may  2.5
    make_cargo_south_may  OBJ       700.0
    make_cargo_south_may  tooling_cargo_south_may  1.0
    make_cargo_south_may  labour_south_may  6.0
    make_cargo_south_may  paint_shop_south_may  0.25
    make_cargo_south_may  sum_hours_south_may  6.0
    make_cargo_south_may  sum_freight_south_may  14.0
    make_cargo_south_may  balance_cargo_may  1.0
    make_cargo_south_may  sum_aluminium_may  12.0
    overtime_south_may  OBJ       12.0
    overtime_south_may  labour_south_may  -1.0
    overtime_south_may  overtime_cap_south_may  1.0
    hours_south_may  OBJ       24.0
    hours_south_may  sum_hours_south_may  -1.0
    freight_south_may  OBJ       1.0
    freight_south_may  sum_freight_south_may  -1.0
    sell_city_may  balance_city_may  -1.0
    sell_city_may  demand_city_may  1.0
    sell_city_may  contracts_city_may  1.0
    stock_city_may  OBJ       2.8
    stock_city_may  balance_city_may  -1.0
    stock_city_may  safety_city_may  1.0
    stock_city_may  warehouse_may  0.125
    stock_city_may  balance_city_jun  1.0
    lost_city_may  OBJ       420.0
    lost_city_may  demand_city_may  1.0
    sell_road_may  balance_road_may  -1.0
    sell_road_may  demand_road_may  1.0
    sell_road_may  contracts_road_may  1.0
    stock_road_may  OBJ       7.6
    stock_road_may  balance_road_may  -1.0
    stock_road_may  safety_road_may  1.0
    stock_road_may  warehouse_may  0.125
    stock_road_may  balance_road_jun  1.0
    lost_road_may  OBJ       1100.0
    lost_road_may  demand_road_may  1.0
    sell_trail_may  balance_trail_may  -1.0
    sell_trail_may  demand_trail_may  1.0
    sell_trail_may  contracts_trail_may  1.0
    stock_trail_may  OBJ       6.2
    stock_trail_may  balance_trail_may  -1.0
    stock_trail_may  safety_trail_may  1.0
    stock_trail_may  warehouse_may  0.125
    stock_trail_may  balance_trail_jun  1.0
    lost_trail_may  OBJ       850.0
    lost_trail_may  demand_trail_may  1.0
    sell_kids_may  balance_kids_may  -1.0
    sell_kids_may  demand_kids_may  1.0
    sell_kids_may  contracts_kids_may  1.0
    stock_kids_may  OBJ       1.2
    stock_kids_may  balance_kids_may  -1.0
    stock_kids_may  safety_kids_may  1.0
    stock_kids_may  warehouse_may  0.0625
    stock_kids_may  balance_kids_jun  1.0
    lost_kids_may  OBJ       190.0
    lost_kids_may  demand_kids_may  1.0
    sell_cargo_may  balance_cargo_may  -1.0
    sell_cargo_may  demand_cargo_may  1.0
    sell_cargo_may  contracts_cargo_may  1.0
    stock_cargo_may  OBJ       14.0
    stock_cargo_may  balance_cargo_may  -1.0
    stock_cargo_may  safety_cargo_may  1.0
    stock_cargo_may  warehouse_may  0.5
    stock_cargo_may  balance_cargo_jun  1.0
    lost_cargo_may  OBJ       2100.0
    lost_cargo_may  demand_cargo_may  1.0
    aluminium_may  OBJ       3.2
    aluminium_may  sum_aluminium_may  -1.0
    aluminium_may  supplier_may  1.0
    make_city_north_jun  OBJ       140.0
    make_city_north_jun  tooling_city_north_jun  1.0
    make_city_north_jun  labour_north_jun  2.0
    make_city_north_jun  paint_shop_north_jun  0.25
    make_city_north_jun  sum_hours_north_jun  2.0
    make_city_north_jun  sum_freight_north_jun  6.0
    make_city_north_jun  balance_city_jun  1.0
    make_city_north_jun  sum_aluminium_jun  4.5
    make_road_north_jun  OBJ       380.0
    make_road_north_jun  tooling_road_north_jun  1.0
    make_road_north_jun  labour_north_jun  3.5
    make_road_north_jun  paint_shop_north_jun  0.25
    make_road_north_jun  sum_hours_north_jun  3.5
    make_road_north_jun  sum_freight_north_jun  6.0
    make_road_north_jun  balance_road_jun  1.0
    make_road_north_jun  sum_aluminium_jun  3.0
    make_trail_north_jun  OBJ       310.0
    make_trail_north_jun  tooling_trail_north_jun  1.0
    make_trail_north_jun  labour_north_jun  3.0
    make_trail_north_jun  paint_shop_north_jun  0.25
    make_trail_north_jun  sum_hours_north_jun  3.0
    make_trail_north_jun  sum_freight_north_jun  6.0
    make_trail_north_jun  balance_trail_jun  1.0
    make_trail_north_jun  sum_aluminium_jun  5.0
    make_kids_north_jun  OBJ       60.0
    make_kids_north_jun  tooling_kids_north_jun  1.0
    make_kids_north_jun  labour_north_jun  1.25
    make_kids_north_jun  paint_shop_north_jun  0.25
    make_kids_north_jun  sum_hours_north_jun  1.25
    make_kids_north_jun  sum_freight_north_jun  6.0
    make_kids_north_jun  balance_kids_jun  1.0
    make_kids_north_jun  sum_aluminium_jun  2.5
    make_cargo_north_jun  OBJ       700.0
    make_cargo_north_jun  tooling_cargo_north_jun  1.0
    make_cargo_north_jun  labour_north_jun  6.0
    make_cargo_north_jun  paint_shop_north_jun  0.25
    make_cargo_north_jun  sum_hours_north_jun  6.0
    make_cargo_north_jun  sum_freight_north_jun  6.0
    make_cargo_north_jun  balance_cargo_jun  1.0
    make_cargo_north_jun  sum_aluminium_jun  12.0
    overtime_north_jun  OBJ       15.5
    overtime_north_jun  labour_north_jun  -1.0
    overtime_north_jun  overtime_cap_north_jun  1.0
    hours_north_jun  OBJ       31.0
    hours_north_jun  sum_hours_north_jun  -1.0
    freight_north_jun  OBJ       1.0
    freight_north_jun  sum_freight_north_jun  -1.0
    make_city_south_jun  OBJ       140.0
    make_city_south_jun  tooling_city_south_jun  1.0
    make_city_south_jun  labour_south_jun  2.0
    make_city_south_jun  paint_shop_south_jun  0.25
    make_city_south_jun  sum_hours_south_jun  2.0
    make_city_south_jun  sum_freight_south_jun  14.0
    make_city_south_jun  balance_city_jun  1.0
    make_city_south_jun  sum_aluminium_jun  4.5
    make_road_south_jun  OBJ       380.0
    make_road_south_jun  tooling_road_south_jun  1.0
    make_road_south_jun  labour_south_jun  3.5
    make_road_south_jun  paint_shop_south_jun  0.25
    make_road_south_jun  sum_hours_south_jun  3.5
    make_road_south_jun  sum_freight_south_jun  14.0
    make_road_south_jun  balance_road_jun  1.0
    make_road_south_jun  sum_aluminium_jun  3.0
    make_trail_south_jun  OBJ       310.0
    make_trail_south_jun  tooling_trail_south_jun  1.0
    make_trail_south_jun  labour_south_jun  3.0
    make_trail_south_jun  paint_shop_south_jun  0.25
    make_trail_south_jun  sum_hours_south_jun  3.0
    make_trail_south_jun  sum_freight_south_jun  14.0
    make_trail_south_jun  balance_trail_jun  1.0
    make_trail_south_jun  sum_aluminium_jun  5.0
    make_kids_south_jun  OBJ       60.0
    make_kids_south_jun  tooling_kids_south_jun  1.0
    make_kids_south_jun  labour_south_jun  1.25
    make_kids_south_jun  paint_shop_south_jun  0.25
    make_kids_south_jun  sum_hours_south_jun  1.25
    make_kids_south_jun  sum_freight_south_jun  14.0
    make_kids_south_jun  balance_kids_jun  1.0
    make_kids_south_jun  sum_aluminium_jun  2.5
    make_cargo_south_jun  OBJ       700.0
    make_cargo_south_jun  tooling_cargo_south_jun  1.0
    make_cargo_south_jun  labour_south_jun  6.0
    make_cargo_south_jun  paint_shop_south_jun  0.25
    make_cargo_south_jun  sum_hours_south_jun  6.0
    make_cargo_south_jun  sum_freight_south_jun  14.0
    make_cargo_south_jun  balance_cargo_jun  1.0
    make_cargo_south_jun  sum_aluminium_jun  12.0
    overtime_south_jun  OBJ       12.0
    overtime_south_jun  labour_south_jun  -1.0
    overtime_south_jun  overtime_cap_south_jun  1.0
    hours_south_jun  OBJ       24.0
    hours_south_jun  sum_hours_south_jun  -1.0
    freight_south_jun  OBJ       1.0
    freight_south_jun  sum_freight_south_jun  -1.0
    sell_city_jun  balance_city_jun  -1.0
    sell_city_jun  demand_city_jun  1.0
    sell_city_jun  contracts_city_jun  1.0
    stock_city_jun  OBJ       2.8
    stock_city_jun  balance_city_jun  -1.0
    stock_city_jun  safety_city_jun  1.0
    stock_city_jun  warehouse_jun  0.125
    stock_city_jun  balance_city_jul  1.0
    lost_city_jun  OBJ       420.0
    lost_city_jun  demand_city_jun  1.0
    sell_road_jun  balance_road_jun  -1.0
    sell_road_jun  demand_road_jun  1.0
    sell_road_jun  contracts_road_jun  1.0
    stock_road_jun  OBJ       7.6
    stock_road_jun  balance_road_jun  -1.0
    stock_road_jun  safety_road_jun  1.0
    stock_road_jun  warehouse_jun  0.125
    stock_road_jun  balance_road_jul  1.0
    lost_road_jun  OBJ       1100.0
    lost_road_jun  demand_road_jun  1.0
    sell_trail_jun  balance_trail_jun  -1.0
    sell_trail_jun  demand_trail_jun  1.0
    sell_trail_jun  contracts_trail_jun  1.0
    stock_trail_jun  OBJ       6.2
    stock_trail_jun  balance_trail_jun  -1.0
    stock_trail_jun  safety_trail_jun  1.0
    stock_trail_jun  warehouse_jun  0.125
    stock_trail_jun  balance_trail_jul  1.0
    lost_trail_jun  OBJ       850.0
    lost_trail_jun  demand_trail_jun  1.0
    sell_kids_jun  balance_kids_jun  -1.0
    sell_kids_jun  demand_kids_jun  1.0
    sell_kids_jun  contracts_kids_jun  1.0
    stock_kids_jun  OBJ       1.2
    stock_kids_jun  balance_kids_jun  -1.0
    stock_kids_jun  safety_kids_jun  1.0
    stock_kids_jun  warehouse_jun  0.0625
    stock_kids_jun  balance_kids_jul  1.0
    lost_kids_jun  OBJ       190.0
    lost_kids_jun  demand_kids_jun  1.0
    sell_cargo_jun  balance_cargo_jun  -1.0
    sell_cargo_jun  demand_cargo_jun  1.0
    sell_cargo_jun  contracts_cargo_jun  1.0
    stock_cargo_jun  OBJ       14.0
    stock_cargo_jun  balance_cargo_jun  -1.0
    stock_cargo_jun  safety_cargo_jun  1.0
    stock_cargo_jun  warehouse_jun  0.5
    stock_cargo_jun  balance_cargo_jul  1.0
    lost_cargo_jun  OBJ       2100.0
    lost_cargo_jun  demand_cargo_jun  1.0
    aluminium_jun  OBJ       3.2
    aluminium_jun  sum_aluminium_jun  -1.0
    aluminium_jun  supplier_jun  1.0
    make_city_north_jul  OBJ       140.0
    make_city_north_jul  tooling_city_north_jul  1.0
    make_city_north_jul  labour_north_jul  2.0
    make_city_north_jul  paint_shop_north_jul  0.25
    make_city_north_jul  sum_hours_north_jul  2.0
    make_city_north_jul  sum_freight_north_jul  6.0
    make_city_north_jul  balance_city_jul  1.0
    make_city_north_jul  sum_aluminium_jul  4.5
    make_road_north_jul  OBJ       380.0
    make_road_north_jul  tooling_road_north_jul  1.0
    make_road_north_jul  labour_north_jul  3.5
    make_road_north_jul  paint_shop_north_jul  0.25
    make_road_north_jul  sum_hours_north_jul  3.5
    make_road_north_jul  sum_freight_north_jul  6.0
    make_road_north_jul  balance_road_jul  1.0
    make_road_north_jul  sum_aluminium_jul  3.0
    make_trail_north_jul  OBJ       310.0
    make_trail_north_jul  tooling_trail_north_jul  1.0
    make_trail_north_jul  labour_north_jul  3.0
    make_trail_north_jul  paint_shop_north_jul  0.25
    make_trail_north_jul  sum_hours_north_jul  3.0
    make_trail_north_jul  sum_freight_north_jul  6.0
    make_trail_north_jul  balance_trail_jul  1.0
    make_trail_north_jul  sum_aluminium_jul  5.0
    make_kids_north_jul  OBJ       60.0
    make_kids_north_jul  tooling_kids_north_jul  1.0
    make_kids_north_jul  labour_north_jul  1.25
    make_kids_north_jul  paint_shop_north_jul  0.25
    make_kids_north_jul  sum_hours_north_jul  1.25
    make_kids_north_jul  sum_freight_north_jul  6.0
    make_kids_north_jul  balance_kids_jul  1.0
    make_kids_north_jul  sum_aluminium_jul  2.5
    make_cargo_north_jul  OBJ       700.0
    make_cargo_north_jul  tooling_cargo_north_jul  1.0
    make_cargo_north_jul  labour_north_jul  6.0
    make_cargo_north_jul  paint_shop_north_jul  0.25
    make_cargo_north_jul  sum_hours_north_jul  6.0
    make_cargo_north_jul  sum_freight_north_jul  6.0
    make_cargo_north_jul  balance_cargo_jul  1.0
    make_cargo_north_jul  sum_aluminium_jul  12.0
    overtime_north_jul  OBJ       15.5
    overtime_north_jul  labour_north_jul  -1.0
    overtime_north_jul  overtime_cap_north_jul  1.0
    hours_north_jul  OBJ       31.0
    hours_north_jul  sum_hours_north_jul  -1.0
    freight_north_jul  OBJ       1.0
    freight_north_jul  sum_freight_north_jul  -1.0
    make_city_south_jul  OBJ       140.0
    make_city_south_jul  tooling_city_south_jul  1.0
    make_city_south_jul  labour_south_jul  2.0
    make_city_south_jul  paint_shop_south_jul  0.25
    make_city_south_jul  sum_hours_south_jul  2.0
    make_city_south_jul  sum_freight_south_jul  14.0
    make_city_south_jul  balance_city_jul  1.0
    make_city_south_jul  sum_aluminium_jul  4.5
    make_road_south_jul  OBJ       380.0
    make_road_south_jul  tooling_road_south_jul  1.0
    make_road_south_jul  labour_south_jul  3.5
    make_road_south_jul  paint_shop_south_jul  0.25
    make_road_south_jul  sum_hours_south_jul  3.5
    make_road_south_jul  sum_freight_south_jul  14.0
    make_road_south_jul  balance_road_jul  1.0
    make_road_south_jul  sum_aluminium_jul  3.0
    make_trail_south_jul  OBJ       310.0
    make_trail_south_jul  tooling_trail_south_jul  1.0
    make_trail_south_jul  labour_south_jul  3.0
    make_trail_south_jul  paint_shop_south_jul  0.25
    make_trail_south_jul  sum_hours_south_jul  3.0
    make_trail_south_jul  sum_freight_south_jul  14.0
    make_trail_south_jul  balance_trail_jul  1.0
    make_trail_south_jul  sum_aluminium_jul  5.0
    make_kids_south_jul  OBJ       60.0
    make_kids_south_jul  tooling_kids_south_jul  1.0
    make_kids_south_jul  labour_south_jul  1.25
    make_kids_south_jul  paint_shop_south_jul  0.25
    make_kids_south_jul  sum_hours_south_jul  1.25
    make_kids_south_jul  sum_freight_south_jul  14.0
    make_kids_south_jul  balance_kids_jul  1.0
    make_kids_south_jul  sum_aluminium_jul  2.5
    make_cargo_south_jul  OBJ       700.0
    make_cargo_south_jul  tooling_cargo_south_jul  1.0
    make_cargo_south_jul  labour_south_jul  6.0
    make_cargo_south_jul  paint_shop_south_jul  0.25
    make_cargo_south_jul  sum_hours_south_jul  6.0
    make_cargo_south_jul  sum_freight_south_jul  14.0
    make_cargo_south_jul  balance_cargo_jul  1.0
    make_cargo_south_jul  sum_aluminium_jul  12.0
    overtime_south_jul  OBJ       12.0
    overtime_south_jul  labour_south_jul  -1.0
    overtime_south_jul  overtime_cap_south_jul  1.0
    hours_south_jul  OBJ       24.0
    hours_south_jul  sum_hours_south_jul  -1.0
    freight_south_jul  OBJ       1.0
    freight_south_jul  sum_freight_south_jul  -1.0
    sell_city_jul  balance_city_jul  -1.0
    sell_city_jul  demand_city_jul  1.0
    sell_city_jul  contracts_city_jul  1.0
    stock_city_jul  OBJ       2.8
    stock_city_jul  balance_city_jul  -1.0
    stock_city_jul  safety_city_jul  1.0
    stock_city_jul  warehouse_jul  0.125
    stock_city_jul  balance_city_aug  1.0
    lost_city_jul  OBJ       420.0
    lost_city_jul  demand_city_jul  1.0
    sell_road_jul  balance_road_jul  -1.0
    sell_road_jul  demand_road_jul  1.0
    sell_road_jul  contracts_road_jul  1.0
    stock_road_jul  OBJ       7.6
    stock_road_jul  balance_road_jul  -1.0
    stock_road_jul  safety_road_jul  1.0
    stock_road_jul  warehouse_jul  0.125
    stock_road_jul  balance_road_aug  1.0
    lost_road_jul  OBJ       1100.0
    lost_road_jul  demand_road_jul  1.0
    sell_trail_jul  balance_trail_jul  -1.0
    sell_trail_jul  demand_trail_jul  1.0
    sell_trail_jul  contracts_trail_jul  1.0
    stock_trail_jul  OBJ       6.2
    stock_trail_jul  balance_trail_jul  -1.0
    stock_trail_jul  safety_trail_jul  1.0
    stock_trail_jul  warehouse_jul  0.125
    stock_trail_jul  balance_trail_aug  1.0
    lost_trail_jul  OBJ       850.0
    lost_trail_jul  demand_trail_jul  1.0
    sell_kids_jul  balance_kids_jul  -1.0
    sell_kids_jul  demand_kids_jul  1.0
    sell_kids_jul  contracts_kids_jul  1.0
    stock_kids_jul  OBJ       1.2
    stock_kids_jul  balance_kids_jul  -1.0
    stock_kids_jul  safety_kids_jul  1.0
    stock_kids_jul  warehouse_jul  0.0625
    stock_kids_jul  balance_kids_aug  1.0
    lost_kids_jul  OBJ       190.0
    lost_kids_jul  demand_kids_jul  1.0
    sell_cargo_jul  balance_cargo_jul  -1.0
    sell_cargo_jul  demand_cargo_jul  1.0
    sell_cargo_jul  contracts_cargo_jul  1.0
    stock_cargo_jul  OBJ       14.0
    stock_cargo_jul  balance_cargo_jul  -1.0
    stock_cargo_jul  safety_cargo_jul  1.0
    stock_cargo_jul  warehouse_jul  0.5
    stock_cargo_jul  balance_cargo_aug  1.0
    lost_cargo_jul  OBJ       2100.0
    lost_cargo_jul  demand_cargo_jul  1.0
    aluminium_jul  OBJ       3.2
    aluminium_jul  sum_aluminium_jul  -1.0
    aluminium_jul  supplier_jul  1.0
    make_city_north_aug  OBJ       140.0
    make_city_north_aug  tooling_city_north_aug  1.0
    make_city_north_aug  labour_north_aug  2.0
    make_city_north_aug  paint_shop_north_aug  0.25
    make_city_north_aug  sum_hours_north_aug  2.0
    make_city_north_aug  sum_freight_north_aug  6.0
    make_city_north_aug  balance_city_aug  1.0
    make_city_north_aug  sum_aluminium_aug  4.5
    make_road_north_aug  OBJ       380.0
    make_road_north_aug  tooling_road_north_aug  1.0
    make_road_north_aug  labour_north_aug  3.5
    make_road_north_aug  paint_shop_north_aug  0.25
    make_road_north_aug  sum_hours_north_aug  3.5
    make_road_north_aug  sum_freight_north_aug  6.0
    make_road_north_aug  balance_road_aug  1.0
    make_road_north_aug  sum_aluminium_aug  3.0
    make_trail_north_aug  OBJ       310.0
    make_trail_north_aug  tooling_trail_north_aug  1.0
    make_trail_north_aug  labour_north_aug  3.0
    make_trail_north_aug  paint_shop_north_aug  0.25
    make_trail_north_aug  sum_hours_north_aug  3.0
    make_trail_north_aug  sum_freight_north_aug  6.0
    make_trail_north_aug  balance_trail_aug  1.0
    make_trail_north_aug  sum_aluminium_aug  5.0
    make_kids_north_aug  OBJ       60.0
    make_kids_north_aug  tooling_kids_north_aug  1.0
    make_kids_north_aug  labour_north_aug  1.25
    make_kids_north_aug  paint_shop_north_aug  0.25
    make_kids_north_aug  sum_hours_north_aug  1.25
    make_kids_north_aug  sum_freight_north_aug  6.0
    make_kids_north_aug  balance_kids_aug  1.0
    make_kids_north_aug  sum_aluminium_aug  2.5
    make_cargo_north_aug  OBJ       700.0
    make_cargo_north_aug  tooling_cargo_north_aug  1.0
    make_cargo_north_aug  labour_north_aug  6.0
    make_cargo_north_aug  paint_shop_north_aug  0.25
    make_cargo_north_aug  sum_hours_north_aug  6.0
    make_cargo_north_aug  sum_freight_north_aug  6.0
    make_cargo_north_aug  balance_cargo_aug  1.0
    make_cargo_north_aug  sum_aluminium_aug  12.0
    overtime_north_aug  OBJ       15.5
    overtime_north_aug  labour_north_aug  -1.0
    overtime_north_aug  overtime_cap_north_aug  1.0
    hours_north_aug  OBJ       31.0
    hours_north_aug  sum_hours_north_aug  -1.0
    freight_north_aug  OBJ       1.0
    freight_north_aug  sum_freight_north_aug  -1.0
    make_city_south_aug  OBJ       140.0
    make_city_south_aug  tooling_city_south_aug  1.0
    make_city_south_aug  labour_south_aug  2.0
    make_city_south_aug  paint_shop_south_aug  0.25
    make_city_south_aug  sum_hours_south_aug  2.0
    make_city_south_aug  sum_freight_south_aug  14.0
    make_city_south_aug  balance_city_aug  1.0
    make_city_south_aug  sum_aluminium_aug  4.5
    make_road_south_aug  OBJ       380.0
    make_road_south_aug  tooling_road_south_aug  1.0
    make_road_south_aug  labour_south_aug  3.5
    make_road_south_aug  paint_shop_south_aug  0.25
    make_road_south_aug  sum_hours_south_aug  3.5
    make_road_south_aug  sum_freight_south_aug  14.0
    make_road_south_aug  balance_road_aug  1.0
    make_road_south_aug  sum_aluminium_aug  3.0
    make_trail_south_aug  OBJ       310.0
    make_trail_south_aug  tooling_trail_south_aug  1.0
    make_trail_south_aug  labour_south_aug  3.0
    make_trail_south_aug  paint_shop_south_aug  0.25
    make_trail_south_aug  sum_hours_south_aug  3.0
    make_trail_south_aug  sum_freight_south_aug  14.0
    make_trail_south_aug  balance_trail_aug  1.0
    make_trail_south_aug  sum_aluminium_aug  5.0
    make_kids_south_aug  OBJ       60.0
    make_kids_south_aug  tooling_kids_south_aug  1.0
    make_kids_south_aug  labour_south_aug  1.25
    make_kids_south_aug  paint_shop_south_aug  0.25
    make_kids_south_aug  sum_hours_south_aug  1.25
    make_kids_south_aug  sum_freight_south_aug  14.0
    make_kids_south_aug  balance_kids_aug  1.0
    make_kids_south_aug  sum_aluminium_aug  2.5
    make_cargo_south_aug  OBJ       700.0
    make_cargo_south_aug  tooling_cargo_south_aug  1.0
    make_cargo_south_aug  labour_south_aug  6.0
    make_cargo_south_aug  paint_shop_south_aug  0.25
    make_cargo_south_aug  sum_hours_south_aug  6.0
    make_cargo_south_aug  sum_freight_south_aug  14.0
    make_cargo_south_aug  balance_cargo_aug  1.0
    make_cargo_south_aug  sum_aluminium_aug  12.0
    overtime_south_aug  OBJ       12.0
    overtime_south_aug  labour_south_aug  -1.0
    overtime_south_aug  overtime_cap_south_aug  1.0
    hours_south_aug  OBJ       24.0
    hours_south_aug  sum_hours_south_aug  -1.0
    freight_south_aug  OBJ       1.0
    freight_south_aug  sum_freight_south_aug  -1.0
    sell_city_aug  balance_city_aug  -1.0
    sell_city_aug  demand_city_aug  1.0
    sell_city_aug  contracts_city_aug  1.0
    stock_city_aug  OBJ       2.8
    stock_city_aug  balance_city_aug  -1.0
    stock_city_aug  safety_city_aug  1.0
    stock_city_aug  warehouse_aug  0.125
    stock_city_aug  balance_city_sep  1.0
    lost_city_aug  OBJ       420.0
    lost_city_aug  demand_city_aug  1.0
    sell_road_aug  balance_road_aug  -1.0
    sell_road_aug  demand_road_aug  1.0
    sell_road_aug  contracts_road_aug  1.0
    stock_road_aug  OBJ       7.6
    stock_road_aug  balance_road_aug  -1.0
    stock_road_aug  safety_road_aug  1.0
    stock_road_aug  warehouse_aug  0.125
    stock_road_aug  balance_road_sep  1.0
    lost_road_aug  OBJ       1100.0
    lost_road_aug  demand_road_aug  1.0
    sell_trail_aug  balance_trail_aug  -1.0
    sell_trail_aug  demand_trail_aug  1.0
    sell_trail_aug  contracts_trail_aug  1.0
    stock_trail_aug  OBJ       6.2
    stock_trail_aug  balance_trail_aug  -1.0
    stock_trail_aug  safety_trail_aug  1.0
    stock_trail_aug  warehouse_aug  0.125
    stock_trail_aug  balance_trail_sep  1.0
    lost_trail_aug  OBJ       850.0
    lost_trail_aug  demand_trail_aug  1.0
    sell_kids_aug  balance_kids_aug  -1.0
    sell_kids_aug  demand_kids_aug  1.0
    sell_kids_aug  contracts_kids_aug  1.0
    stock_kids_aug  OBJ       1.2
    stock_kids_aug  balance_kids_aug  -1.0
    stock_kids_aug  safety_kids_aug  1.0
    stock_kids_aug  warehouse_aug  0.0625
    stock_kids_aug  balance_kids_sep  1.0
    lost_kids_aug  OBJ       190.0
    lost_kids_aug  demand_kids_aug  1.0
    sell_cargo_aug  balance_cargo_aug  -1.0
    sell_cargo_aug  demand_cargo_aug  1.0
    sell_cargo_aug  contracts_cargo_aug  1.0
    stock_cargo_aug  OBJ       14.0
    stock_cargo_aug  balance_cargo_aug  -1.0
    stock_cargo_aug  safety_cargo_aug  1.0
    stock_cargo_aug  warehouse_aug  0.5
    stock_cargo_aug  balance_cargo_sep  1.0
    lost_cargo_aug  OBJ       2100.0
    lost_cargo_aug  demand_cargo_aug  1.0
    aluminium_aug  OBJ       3.2
    aluminium_aug  sum_aluminium_aug  -1.0
    aluminium_aug  supplier_aug  1.0
    make_city_north_sep  OBJ       140.0
    make_city_north_sep  tooling_city_north_sep  1.0
    make_city_north_sep  labour_north_sep  2.0
    make_city_north_sep  paint_shop_north_sep  0.25
    make_city_north_sep  sum_hours_north_sep  2.0
    make_city_north_sep  sum_freight_north_sep  6.0
    make_city_north_sep  balance_city_sep  1.0
    make_city_north_sep  sum_aluminium_sep  4.5
    make_road_north_sep  OBJ       380.0
    make_road_north_sep  tooling_road_north_sep  1.0
    make_road_north_sep  labour_north_sep  3.5
    make_road_north_sep  paint_shop_north_sep  0.25
    make_road_north_sep  sum_hours_north_sep  3.5
    make_road_north_sep  sum_freight_north_sep  6.0
    make_road_north_sep  balance_road_sep  1.0
    make_road_north_sep  sum_aluminium_sep  3.0
    make_trail_north_sep  OBJ       310.0
    make_trail_north_sep  tooling_trail_north_sep  1.0
    make_trail_north_sep  labour_north_sep  3.0
    make_trail_north_sep  paint_shop_north_sep  0.25
    make_trail_north_sep  sum_hours_north_sep  3.0
    make_trail_north_sep  sum_freight_north_sep  6.0
    make_trail_north_sep  balance_trail_sep  1.0
    make_trail_north_sep  sum_aluminium_sep  5.0
    make_kids_north_sep  OBJ       60.0
    make_kids_north_sep  tooling_kids_north_sep  1.0
    make_kids_north_sep  labour_north_sep  1.25
    make_kids_north_sep  paint_shop_north_sep  0.25
    make_kids_north_sep  sum_hours_north_sep  1.25
    make_kids_north_sep  sum_freight_north_sep  6.0
    make_kids_north_sep  balance_kids_sep  1.0
    make_kids_north_sep  sum_aluminium_sep  2.5
    make_cargo_north_sep  OBJ       700.0
    make_cargo_north_sep  tooling_cargo_north_sep  1.0
    make_cargo_north_sep  labour_north_sep  6.0
    make_cargo_north_sep  paint_shop_north_sep  0.25
    make_cargo_north_sep  sum_hours_north_sep  6.0
    make_cargo_north_sep  sum_freight_north_sep  6.0
    make_cargo_north_sep  balance_cargo_sep  1.0
    make_cargo_north_sep  sum_aluminium_sep  12.0
    overtime_north_sep  OBJ       15.5
    overtime_north_sep  labour_north_sep  -1.0
    overtime_north_sep  overtime_cap_north_sep  1.0
    hours_north_sep  OBJ       31.0
    hours_north_sep  sum_hours_north_sep  -1.0
    freight_north_sep  OBJ       1.0
    freight_north_sep  sum_freight_north_sep  -1.0
    make_city_south_sep  OBJ       140.0
    make_city_south_sep  tooling_city_south_sep  1.0
    make_city_south_sep  labour_south_sep  2.0
    make_city_south_sep  paint_shop_south_sep  0.25
    make_city_south_sep  sum_hours_south_sep  2.0
    make_city_south_sep  sum_freight_south_sep  14.0
    make_city_south_sep  balance_city_sep  1.0
    make_city_south_sep  sum_aluminium_sep  4.5
    make_road_south_sep  OBJ       380.0
    make_road_south_sep  tooling_road_south_sep  1.0
    make_road_south_sep  labour_south_sep  3.5
    make_road_south_sep  paint_shop_south_sep  0.25
    make_road_south_sep  sum_hours_south_sep  3.5
    make_road_south_sep  sum_freight_south_sep  14.0
    make_road_south_sep  balance_road_sep  1.0
    make_road_south_sep  sum_aluminium_sep  3.0
    make_trail_south_sep  OBJ       310.0
    make_trail_south_sep  tooling_trail_south_sep  1.0
    make_trail_south_sep  labour_south_sep  3.0
    make_trail_south_sep  paint_shop_south_sep  0.25
    make_trail_south_sep  sum_hours_south_sep  3.0
    make_trail_south_sep  sum_freight_south_sep  14.0
    make_trail_south_sep  balance_trail_sep  1.0
    make_trail_south_sep  sum_aluminium_sep  5.0
    make_kids_south_sep  OBJ       60.0
    make_kids_south_sep  tooling_kids_south_sep  1.0
    make_kids_south_sep  labour_south_sep  1.25
    make_kids_south_sep  paint_shop_south_sep  0.25
    make_kids_south_sep  sum_hours_south_sep  1.25
    make_kids_south_sep  sum_freight_south_sep  14.0
    make_kids_south_sep  balance_kids_sep  1.0
    make_kids_south_sep  sum_aluminium_sep  2.5
    make_cargo_south_sep  OBJ       700.0
    make_cargo_south_sep  tooling_cargo_south_sep  1.0
    make_cargo_south_sep  labour_south_sep  6.0
    make_cargo_south_sep  paint_shop_south_sep  0.25
    make_cargo_south_sep  sum_hours_south_sep  6.0
    make_cargo_south_sep  sum_freight_south_sep  14.0
    make_cargo_south_sep  balance_cargo_sep  1.0
    make_cargo_south_sep  sum_aluminium_sep  12.0
    overtime_south_sep  OBJ       12.0
    overtime_south_sep  labour_south_sep  -1.0
    overtime_south_sep  overtime_cap_south_sep  1.0
    hours_south_sep  OBJ       24.0
    hours_south_sep  sum_hours_south_sep  -1.0
    freight_south_sep  OBJ       1.0
    freight_south_sep  sum_freight_south_sep  -1.0
    sell_city_sep  balance_city_sep  -1.0
    sell_city_sep  demand_city_sep  1.0
    sell_city_sep  contracts_city_sep  1.0
    stock_city_sep  OBJ       2.8
    stock_city_sep  balance_city_sep  -1.0
    stock_city_sep  safety_city_sep  1.0
    stock_city_sep  warehouse_sep  0.125
    stock_city_sep  balance_city_oct  1.0
    lost_city_sep  OBJ       420.0
    lost_city_sep  demand_city_sep  1.0
    sell_road_sep  balance_road_sep  -1.0
    sell_road_sep  demand_road_sep  1.0
    sell_road_sep  contracts_road_sep  1.0
    stock_road_sep  OBJ       7.6
    stock_road_sep  balance_road_sep  -1.0
    stock_road_sep  safety_road_sep  1.0
    stock_road_sep  warehouse_sep  0.125
    stock_road_sep  balance_road_oct  1.0
    lost_road_sep  OBJ       1100.0
    lost_road_sep  demand_road_sep  1.0
    sell_trail_sep  balance_trail_sep  -1.0
    sell_trail_sep  demand_trail_sep  1.0
    sell_trail_sep  contracts_trail_sep  1.0
    stock_trail_sep  OBJ       6.2
    stock_trail_sep  balance_trail_sep  -1.0
    stock_trail_sep  safety_trail_sep  1.0
    stock_trail_sep  warehouse_sep  0.125
    stock_trail_sep  balance_trail_oct  1.0
    lost_trail_sep  OBJ       850.0
    lost_trail_sep  demand_trail_sep  1.0
    sell_kids_sep  balance_kids_sep  -1.0
    sell_kids_sep  demand_kids_sep  1.0
    sell_kids_sep  contracts_kids_sep  1.0
    stock_kids_sep  OBJ       1.2
    stock_kids_sep  balance_kids_sep  -1.0
    stock_kids_sep  safety_kids_sep  1.0
    stock_kids_sep  warehouse_sep  0.0625
    stock_kids_sep  balance_kids_oct  1.0
    lost_kids_sep  OBJ       190.0
    lost_kids_sep  demand_kids_sep  1.0
    sell_cargo_sep  balance_cargo_sep  -1.0
    sell_cargo_sep  demand_cargo_sep  1.0
    sell_cargo_sep  contracts_cargo_sep  1.0
    stock_cargo_sep  OBJ       14.0
    stock_cargo_sep  balance_cargo_sep  -1.0
    stock_cargo_sep  safety_cargo_sep  1.0
    stock_cargo_sep  warehouse_sep  0.5
    stock_cargo_sep  balance_cargo_oct  1.0
    lost_cargo_sep  OBJ       2100.0
    lost_cargo_sep  demand_cargo_sep  1.0
    aluminium_sep  OBJ       3.2
    aluminium_sep  sum_aluminium_sep  -1.0
    aluminium_sep  supplier_sep  1.0
    make_city_north_oct  OBJ       140.0
    make_city_north_oct  tooling_city_north_oct  1.0
    make_city_north_oct  labour_north_oct  2.0
    make_city_north_oct  paint_shop_north_oct  0.25
    make_city_north_oct  sum_hours_north_oct  2.0
    make_city_north_oct  sum_freight_north_oct  6.0
    make_city_north_oct  balance_city_oct  1.0
    make_city_north_oct  sum_aluminium_oct  4.5
    make_road_north_oct  OBJ       380.0
    make_road_north_oct  tooling_road_north_oct  1.0
    make_road_north_oct  labour_north_oct  3.5
    make_road_north_oct  paint_shop_north_oct  0.25
    make_road_north_oct  sum_hours_north_oct  3.5
    make_road_north_oct  sum_freight_north_oct  6.0
    make_road_north_oct  balance_road_oct  1.0
    make_road_north_oct  sum_aluminium_oct  3.0
    make_trail_north_oct  OBJ       310.0
    make_trail_north_oct  tooling_trail_north_oct  1.0
    make_trail_north_oct  labour_north_oct  3.0
    make_trail_north_oct  paint_shop_north_oct  0.25
    make_trail_north_oct  sum_hours_north_oct  3.0
    make_trail_north_oct  sum_freight_north_oct  6.0
    make_trail_north_oct  balance_trail_oct  1.0
    make_trail_north_oct  sum_aluminium_oct  5.0
    make_kids_north_oct  OBJ       60.0
    make_kids_north_oct  tooling_kids_north_oct  1.0
    make_kids_north_oct  labour_north_oct  1.25
    make_kids_north_oct  paint_shop_north_oct  0.25
    make_kids_north_oct  sum_hours_north_oct  1.25
    make_kids_north_oct  sum_freight_north_oct  6.0
    make_kids_north_oct  balance_kids_oct  1.0
    make_kids_north_oct  sum_aluminium_oct  2.5
    make_cargo_north_oct  OBJ       700.0
    make_cargo_north_oct  tooling_cargo_north_oct  1.0
    make_cargo_north_oct  labour_north_oct  6.0
    make_cargo_north_oct  paint_shop_north_oct  0.25
    make_cargo_north_oct  sum_hours_north_oct  6.0
    make_cargo_north_oct  sum_freight_north_oct  6.0
    make_cargo_north_oct  balance_cargo_oct  1.0
    make_cargo_north_oct  sum_aluminium_oct  12.0
    overtime_north_oct  OBJ       15.5
    overtime_north_oct  labour_north_oct  -1.0
    overtime_north_oct  overtime_cap_north_oct  1.0
    hours_north_oct  OBJ       31.0
    hours_north_oct  sum_hours_north_oct  -1.0
    freight_north_oct  OBJ       1.0
    freight_north_oct  sum_freight_north_oct  -1.0
    make_city_south_oct  OBJ       140.0
    make_city_south_oct  tooling_city_south_oct  1.0
    make_city_south_oct  labour_south_oct  2.0
    make_city_south_oct  paint_shop_south_oct  0.25
    make_city_south_oct  sum_hours_south_oct  2.0
    make_city_south_oct  sum_freight_south_oct  14.0
    make_city_south_oct  balance_city_oct  1.0
    make_city_south_oct  sum_aluminium_oct  4.5
    make_road_south_oct  OBJ       380.0
    make_road_south_oct  tooling_road_south_oct  1.0
    make_road_south_oct  labour_south_oct  3.5
    make_road_south_oct  paint_shop_south_oct  0.25
    make_road_south_oct  sum_hours_south_oct  3.5
    make_road_south_oct  sum_freight_south_oct  14.0
    make_road_south_oct  balance_road_oct  1.0
    make_road_south_oct  sum_aluminium_oct  3.0
    make_trail_south_oct  OBJ       310.0
    make_trail_south_oct  tooling_trail_south_oct  1.0
    make_trail_south_oct  labour_south_oct  3.0
    make_trail_south_oct  paint_shop_south_oct  0.25
    make_trail_south_oct  sum_hours_south_oct  3.0
    make_trail_south_oct  sum_freight_south_oct  14.0
    make_trail_south_oct  balance_trail_oct  1.0
    make_trail_south_oct  sum_aluminium_oct  5.0
    make_kids_south_oct  OBJ       60.0
    make_kids_south_oct  tooling_kids_south_oct  1.0
    make_kids_south_oct  labour_south_oct  1.25
    make_kids_south_oct  paint_shop_south_oct  0.25
    make_kids_south_oct  sum_hours_south_oct  1.25
    make_kids_south_oct  sum_freight_south_oct  14.0
    make_kids_south_oct  balance_kids_oct  1.0
    make_kids_south_oct  sum_aluminium_oct  2.5
    make_cargo_south_oct  OBJ       700.0
    make_cargo_south_oct  tooling_cargo_south_oct  1.0
    make_cargo_south_oct  labour_south_oct  6.0
    make_cargo_south_oct  paint_shop_south_oct  0.25
    make_cargo_south_oct  sum_hours_south_oct  6.0
    make_cargo_south_oct  sum_freight_south_oct  14.0
    make_cargo_south_oct  balance_cargo_oct  1.0
    make_cargo_south_oct  sum_aluminium_oct  12.0
    overtime_south_oct  OBJ       12.0
    overtime_south_oct  labour_south_oct  -1.0
    overtime_south_oct  overtime_cap_south_oct  1.0
    hours_south_oct  OBJ       24.0
    hours_south_oct  sum_hours_south_oct  -1.0
    freight_south_oct  OBJ       1.0
    freight_south_oct  sum_freight_south_oct  -1.0
    sell_city_oct  balance_city_oct  -1.0
    sell_city_oct  demand_city_oct  1.0
    sell_city_oct  contracts_city_oct  1.0
    stock_city_oct  OBJ       2.8
    stock_city_oct  balance_city_oct  -1.0
    stock_city_oct  safety_city_oct  1.0
    stock_city_oct  warehouse_oct  0.125
    stock_city_oct  balance_city_nov  1.0
    lost_city_oct  OBJ       420.0
    lost_city_oct  demand_city_oct  1.0
    sell_road_oct  balance_road_oct  -1.0
    sell_road_oct  demand_road_oct  1.0
    sell_road_oct  contracts_road_oct  1.0
    stock_road_oct  OBJ       7.6
    stock_road_oct  balance_road_oct  -1.0
    stock_road_oct  safety_road_oct  1.0
    stock_road_oct  warehouse_oct  0.125
    stock_road_oct  balance_road_nov  1.0
    lost_road_oct  OBJ       1100.0
    lost_road_oct  demand_road_oct  1.0
    sell_trail_oct  balance_trail_oct  -1.0
    sell_trail_oct  demand_trail_oct  1.0
    sell_trail_oct  contracts_trail_oct  1.0
    stock_trail_oct  OBJ       6.2
    stock_trail_oct  balance_trail_oct  -1.0
    stock_trail_oct  safety_trail_oct  1.0
    stock_trail_oct  warehouse_oct  0.125
    stock_trail_oct  balance_trail_nov  1.0
    lost_trail_oct  OBJ       850.0
    lost_trail_oct  demand_trail_oct  1.0
    sell_kids_oct  balance_kids_oct  -1.0
    sell_kids_oct  demand_kids_oct  1.0
    sell_kids_oct  contracts_kids_oct  1.0
    stock_kids_oct  OBJ       1.2
    stock_kids_oct  balance_kids_oct  -1.0
    stock_kids_oct  safety_kids_oct  1.0
    stock_kids_oct  warehouse_oct  0.0625
    stock_kids_oct  balance_kids_nov  1.0
    lost_kids_oct  OBJ       190.0
    lost_kids_oct  demand_kids_oct  1.0
    sell_cargo_oct  balance_cargo_oct  -1.0
    sell_cargo_oct  demand_cargo_oct  1.0
    sell_cargo_oct  contracts_cargo_oct  1.0
    stock_cargo_oct  OBJ       14.0
    stock_cargo_oct  balance_cargo_oct  -1.0
    stock_cargo_oct  safety_cargo_oct  1.0
    stock_cargo_oct  warehouse_oct  0.5
    stock_cargo_oct  balance_cargo_nov  1.0
    lost_cargo_oct  OBJ       2100.0
    lost_cargo_oct  demand_cargo_oct  1.0
    aluminium_oct  OBJ       3.2
    aluminium_oct  sum_aluminium_oct  -1.0
    aluminium_oct  supplier_oct  1.0
    make_city_north_nov  OBJ       140.0
    make_city_north_nov  tooling_city_north_nov  1.0
    make_city_north_nov  labour_north_nov  2.0
    make_city_north_nov  paint_shop_north_nov  0.25
    make_city_north_nov  sum_hours_north_nov  2.0
    make_city_north_nov  sum_freight_north_nov  6.0
    make_city_north_nov  balance_city_nov  1.0
    make_city_north_nov  sum_aluminium_nov  4.5
    make_road_north_nov  OBJ       380.0
    make_road_north_nov  tooling_road_north_nov  1.0
    make_road_north_nov  labour_north_nov  3.5
    make_road_north_nov  paint_shop_north_nov  0.25
    make_road_north_nov  sum_hours_north_nov  3.5
    make_road_north_nov  sum_freight_north_nov  6.0
    make_road_north_nov  balance_road_nov  1.0
    make_road_north_nov  sum_aluminium_nov  3.0
    make_trail_north_nov  OBJ       310.0
    make_trail_north_nov  tooling_trail_north_nov  1.0
    make_trail_north_nov  labour_north_nov  3.0
    make_trail_north_nov  paint_shop_north_nov  0.25
    make_trail_north_nov  sum_hours_north_nov  3.0
    make_trail_north_nov  sum_freight_north_nov  6.0
    make_trail_north_nov  balance_trail_nov  1.0
    make_trail_north_nov  sum_aluminium_nov  5.0
    make_kids_north_nov  OBJ       60.0
    make_kids_north_nov  tooling_kids_north_nov  1.0
    make_kids_north_nov  labour_north_nov  1.25
    make_kids_north_nov  paint_shop_north_nov  0.25
    make_kids_north_nov  sum_hours_north_nov  1.25
    make_kids_north_nov  sum_freight_north_nov  6.0
    make_kids_north_nov  balance_kids_nov  1.0
    make_kids_north_nov  sum_aluminium_nov  2.5
    make_cargo_north_nov  OBJ       700.0
    make_cargo_north_nov  tooling_cargo_north_nov  1.0
    make_cargo_north_nov  labour_north_nov  6.0
    make_cargo_north_nov  paint_shop_north_nov  0.25
    make_cargo_north_nov  sum_hours_north_nov  6.0
    make_cargo_north_nov  sum_freight_north_nov  6.0
    make_cargo_north_nov  balance_cargo_nov  1.0
    make_cargo_north_nov  sum_aluminium_nov  12.0
    overtime_north_nov  OBJ       15.5
    overtime_north_nov  labour_north_nov  -1.0
    overtime_north_nov  overtime_cap_north_nov  1.0
    hours_north_nov  OBJ       31.0
    hours_north_nov  sum_hours_north_nov  -1.0
    freight_north_nov  OBJ       1.0
    freight_north_nov  sum_freight_north_nov  -1.0
    make_city_south_nov  OBJ       140.0
    make_city_south_nov  tooling_city_south_nov  1.0
    make_city_south_nov  labour_south_nov  2.0
    make_city_south_nov  paint_shop_south_nov  0.25
    make_city_south_nov  sum_hours_south_nov  2.0
    make_city_south_nov  sum_freight_south_nov  14.0
    make_city_south_nov  balance_city_nov  1.0
    make_city_south_nov  sum_aluminium_nov  4.5
    make_road_south_nov  OBJ       380.0
    make_road_south_nov  tooling_road_south_nov  1.0
    make_road_south_nov  labour_south_nov  3.5
    make_road_south_nov  paint_shop_south_nov  0.25
    make_road_south_nov  sum_hours_south_nov  3.5
    make_road_south_nov  sum_freight_south_nov  14.0
    make_road_south_nov  balance_road_nov  1.0
    make_road_south_nov  sum_aluminium_nov  3.0
    make_trail_south_nov  OBJ       310.0
    make_trail_south_nov  tooling_trail_south_nov  1.0
    make_trail_south_nov  labour_south_nov  3.0
    make_trail_south_nov  paint_shop_south_nov  0.25
    make_trail_south_nov  sum_hours_south_nov  3.0
    make_trail_south_nov  sum_freight_south_nov  14.0
    make_trail_south_nov  balance_trail_nov  1.0
    make_trail_south_nov  sum_aluminium_nov  5.0
    make_kids_south_nov  OBJ       60.0
    make_kids_south_nov  tooling_kids_south_nov  1.0
    make_kids_south_nov  labour_south_nov  1.25
    make_kids_south_nov  paint_shop_south_nov  0.25
    make_kids_south_nov  sum_hours_south_nov  1.25
    make_kids_south_nov  sum_freight_south_nov  14.0
    make_kids_south_nov  balance_kids_nov  1.0
    make_kids_south_nov  sum_aluminium_nov  2.5
    make_cargo_south_nov  OBJ       700.0
    make_cargo_south_nov  tooling_cargo_south_nov  1.0
    make_cargo_south_nov  labour_south_nov  6.0
    make_cargo_south_nov  paint_shop_south_nov  0.25
    make_cargo_south_nov  sum_hours_south_nov  6.0
    make_cargo_south_nov  sum_freight_south_nov  14.0
    make_cargo_south_nov  balance_cargo_nov  1.0
    make_cargo_south_nov  sum_aluminium_nov  12.0
    overtime_south_nov  OBJ       12.0
    overtime_south_nov  labour_south_nov  -1.0
    overtime_south_nov  overtime_cap_south_nov  1.0
    hours_south_nov  OBJ       24.0
    hours_south_nov  sum_hours_south_nov  -1.0
    freight_south_nov  OBJ       1.0
    freight_south_nov  sum_freight_south_nov  -1.0
    sell_city_nov  balance_city_nov  -1.0
    sell_city_nov  demand_city_nov  1.0
    sell_city_nov  contracts_city_nov  1.0
    stock_city_nov  OBJ       2.8
    stock_city_nov  balance_city_nov  -1.0
    stock_city_nov  safety_city_nov  1.0
    stock_city_nov  warehouse_nov  0.125
    stock_city_nov  balance_city_dec  1.0
    lost_city_nov  OBJ       420.0
    lost_city_nov  demand_city_nov  1.0
    sell_road_nov  balance_road_nov  -1.0
    sell_road_nov  demand_road_nov  1.0
    sell_road_nov  contracts_road_nov  1.0
    stock_road_nov  OBJ       7.6
    stock_road_nov  balance_road_nov  -1.0
    stock_road_nov  safety_road_nov  1.0
    stock_road_nov  warehouse_nov  0.125
    stock_road_nov  balance_road_dec  1.0
    lost_road_nov  OBJ       1100.0
    lost_road_nov  demand_road_nov  1.0
    sell_trail_nov  balance_trail_nov  -1.0
    sell_trail_nov  demand_trail_nov  1.0
    sell_trail_nov  contracts_trail_nov  1.0
    stock_trail_nov  OBJ       6.2
    stock_trail_nov  balance_trail_nov  -1.0
    stock_trail_nov  safety_trail_nov  1.0
    stock_trail_nov  warehouse_nov  0.125
    stock_trail_nov  balance_trail_dec  1.0
    lost_trail_nov  OBJ       850.0
    lost_trail_nov  demand_trail_nov  1.0
    sell_kids_nov  balance_kids_nov  -1.0
    sell_kids_nov  demand_kids_nov  1.0
    sell_kids_nov  contracts_kids_nov  1.0
    stock_kids_nov  OBJ       1.2
    stock_kids_nov  balance_kids_nov  -1.0
    stock_kids_nov  safety_kids_nov  1.0
    stock_kids_nov  warehouse_nov  0.0625
    stock_kids_nov  balance_kids_dec  1.0
    lost_kids_nov  OBJ       190.0
    lost_kids_nov  demand_kids_nov  1.0
    sell_cargo_nov  balance_cargo_nov  -1.0
    sell_cargo_nov  demand_cargo_nov  1.0
    sell_cargo_nov  contracts_cargo_nov  1.0
    stock_cargo_nov  OBJ       14.0
    stock_cargo_nov  balance_cargo_nov  -1.0
    stock_cargo_nov  safety_cargo_nov  1.0
    stock_cargo_nov  warehouse_nov  0.5
    stock_cargo_nov  balance_cargo_dec  1.0
    lost_cargo_nov  OBJ       2100.0
    lost_cargo_nov  demand_cargo_nov  1.0
    aluminium_nov  OBJ       3.2
    aluminium_nov  sum_aluminium_nov  -1.0
    aluminium_nov  supplier_nov  1.0
    make_city_north_dec  OBJ       140.0
    make_city_north_dec  tooling_city_north_dec  1.0
    make_city_north_dec  labour_north_dec  2.0
    make_city_north_dec  paint_shop_north_dec  0.25
    make_city_north_dec  sum_hours_north_dec  2.0
    make_city_north_dec  sum_freight_north_dec  6.0
    make_city_north_dec  balance_city_dec  1.0
    make_city_north_dec  sum_aluminium_dec  4.5
    make_road_north_dec  OBJ       380.0
    make_road_north_dec  tooling_road_north_dec  1.0
    make_road_north_dec  labour_north_dec  3.5
    make_road_north_dec  paint_shop_north_dec  0.25
    make_road_north_dec  sum_hours_north_dec  3.5
    make_road_north_dec  sum_freight_north_dec  6.0
    make_road_north_dec  balance_road_dec  1.0
    make_road_north_dec  sum_aluminium_dec  3.0
    make_trail_north_dec  OBJ       310.0
    make_trail_north_dec  tooling_trail_north_dec  1.0
    make_trail_north_dec  labour_north_dec  3.0
    make_trail_north_dec  paint_shop_north_dec  0.25
    make_trail_north_dec  sum_hours_north_dec  3.0
    make_trail_north_dec  sum_freight_north_dec  6.0
    make_trail_north_dec  balance_trail_dec  1.0
    make_trail_north_dec  sum_aluminium_dec  5.0
    make_kids_north_dec  OBJ       60.0
    make_kids_north_dec  tooling_kids_north_dec  1.0
    make_kids_north_dec  labour_north_dec  1.25
    make_kids_north_dec  paint_shop_north_dec  0.25
    make_kids_north_dec  sum_hours_north_dec  1.25
    make_kids_north_dec  sum_freight_north_dec  6.0
    make_kids_north_dec  balance_kids_dec  1.0
    make_kids_north_dec  sum_aluminium_dec  2.5
    make_cargo_north_dec  OBJ       700.0
    make_cargo_north_dec  tooling_cargo_north_dec  1.0
    make_cargo_north_dec  labour_north_dec  6.0
    make_cargo_north_dec  paint_shop_north_dec  0.25
    make_cargo_north_dec  sum_hours_north_dec  6.0
    make_cargo_north_dec  sum_freight_north_dec  6.0
    make_cargo_north_dec  balance_cargo_dec  1.0
    make_cargo_north_dec  sum_aluminium_dec  12.0
    overtime_north_dec  OBJ       15.5
    overtime_north_dec  labour_north_dec  -1.0
    overtime_north_dec  overtime_cap_north_dec  1.0
    hours_north_dec  OBJ       31.0
    hours_north_dec  sum_hours_north_dec  -1.0
    freight_north_dec  OBJ       1.0
    freight_north_dec  sum_freight_north_dec  -1.0
    make_city_south_dec  OBJ       140.0
    make_city_south_dec  tooling_city_south_dec  1.0
    make_city_south_dec  labour_south_dec  2.0
    make_city_south_dec  paint_shop_south_dec  0.25
    make_city_south_dec  sum_hours_south_dec  2.0
    make_city_south_dec  sum_freight_south_dec  14.0
    make_city_south_dec  balance_city_dec  1.0
    make_city_south_dec  sum_aluminium_dec  4.5
    make_road_south_dec  OBJ       380.0
    make_road_south_dec  tooling_road_south_dec  1.0
    make_road_south_dec  labour_south_dec  3.5
    make_road_south_dec  paint_shop_south_dec  0.25
    make_road_south_dec  sum_hours_south_dec  3.5
    make_road_south_dec  sum_freight_south_dec  14.0
    make_road_south_dec  balance_road_dec  1.0
    make_road_south_dec  sum_aluminium_dec  3.0
    make_trail_south_dec  OBJ       310.0
    make_trail_south_dec  tooling_trail_south_dec  1.0
    make_trail_south_dec  labour_south_dec  3.0
    make_trail_south_dec  paint_shop_south_dec  0.25
    make_trail_south_dec  sum_hours_south_dec  3.0
    make_trail_south_dec  sum_freight_south_dec  14.0
    make_trail_south_dec  balance_trail_dec  1.0
    make_trail_south_dec  sum_aluminium_dec  5.0
    make_kids_south_dec  OBJ       60.0
    make_kids_south_dec  tooling_kids_south_dec  1.0
    make_kids_south_dec  labour_south_dec  1.25
    make_kids_south_dec  paint_shop_south_dec  0.25
    make_kids_south_dec  sum_hours_south_dec  1.25
    make_kids_south_dec  sum_freight_south_dec  14.0
    make_kids_south_dec  balance_kids_dec  1.0
    make_kids_south_dec  sum_aluminium_dec  2.5
    make_cargo_south_dec  OBJ       700.0
    make_cargo_south_dec  tooling_cargo_south_dec  1.0
    make_cargo_south_dec  labour_south_dec  6.0
    make_cargo_south_dec  paint_shop_south_dec  0.25
    make_cargo_south_dec  sum_hours_south_dec  6.0
    make_cargo_south_dec  sum_freight_south_dec  14.0
    make_cargo_south_dec  balance_cargo_dec  1.0
    make_cargo_south_dec  sum_aluminium_dec  12.0
    overtime_south_dec  OBJ       12.0
    overtime_south_dec  labour_south_dec  -1.0
    overtime_south_dec  overtime_cap_south_dec  1.0
    hours_south_dec  OBJ       24.0
    hours_south_dec  sum_hours_south_dec  -1.0
    freight_south_dec  OBJ       1.0
    freight_south_dec  sum_freight_south_dec  -1.0
    sell_city_dec  balance_city_dec  -1.0
    sell_city_dec  demand_city_dec  1.0
    sell_city_dec  contracts_city_dec  1.0
    stock_city_dec  OBJ       2.8
    stock_city_dec  balance_city_dec  -1.0
    stock_city_dec  safety_city_dec  1.0
    stock_city_dec  warehouse_dec  0.125
    lost_city_dec  OBJ       420.0
    lost_city_dec  demand_city_dec  1.0
    sell_road_dec  balance_road_dec  -1.0
    sell_road_dec  demand_road_dec  1.0
    sell_road_dec  contracts_road_dec  1.0
    stock_road_dec  OBJ       7.6
    stock_road_dec  balance_road_dec  -1.0
    stock_road_dec  safety_road_dec  1.0
    stock_road_dec  warehouse_dec  0.125
    lost_road_dec  OBJ       1100.0
    lost_road_dec  demand_road_dec  1.0
    sell_trail_dec  balance_trail_dec  -1.0
    sell_trail_dec  demand_trail_dec  1.0
    sell_trail_dec  contracts_trail_dec  1.0
    stock_trail_dec  OBJ       6.2
    stock_trail_dec  balance_trail_dec  -1.0
    stock_trail_dec  safety_trail_dec  1.0
    stock_trail_dec  warehouse_dec  0.125
    lost_trail_dec  OBJ       850.0
    lost_trail_dec  demand_trail_dec  1.0
    sell_kids_dec  balance_kids_dec  -1.0
    sell_kids_dec  demand_kids_dec  1.0
    sell_kids_dec  contracts_kids_dec  1.0
    stock_kids_dec  OBJ       1.2
    stock_kids_dec  balance_kids_dec  -1.0
    stock_kids_dec  safety_kids_dec  1.0
    stock_kids_dec  warehouse_dec  0.0625
    lost_kids_dec  OBJ       190.0
    lost_kids_dec  demand_kids_dec  1.0
    sell_cargo_dec  balance_cargo_dec  -1.0
    sell_cargo_dec  demand_cargo_dec  1.0
    sell_cargo_dec  contracts_cargo_dec  1.0
    stock_cargo_dec  OBJ       14.0
    stock_cargo_dec  balance_cargo_dec  -1.0
    stock_cargo_dec  safety_cargo_dec  1.0
    stock_cargo_dec  warehouse_dec  0.5
    lost_cargo_dec  OBJ       2100.0
    lost_cargo_dec  demand_cargo_dec  1.0
    aluminium_dec  OBJ       3.2
    aluminium_dec  sum_aluminium_dec  -1.0
    aluminium_dec  supplier_dec  1.0
RHS
    RHS1      tooling_city_north_jan  2100.0
    RHS1      released_city_north_jan  630.0
    RHS1      tooling_road_north_jan  900.0
    RHS1      released_road_north_jan  540.0
    RHS1      tooling_trail_north_jan  1200.0
    RHS1      released_trail_north_jan  360.0
    RHS1      labour_north_jan  6000.0
    RHS1      overtime_cap_north_jan  900.0
    RHS1      paint_shop_north_jan  1400.0
    RHS1      tooling_city_south_jan  2100.0
    RHS1      released_city_south_jan  630.0
    RHS1      tooling_trail_south_jan  1200.0
    RHS1      released_trail_south_jan  360.0
    RHS1      tooling_kids_south_jan  1350.0
    RHS1      released_kids_south_jan  810.0
    RHS1      labour_south_jan  4200.0
    RHS1      overtime_cap_south_jan  630.0
    RHS1      paint_shop_south_jan  1400.0
    RHS1      balance_city_jan  -350.0
    RHS1      demand_city_jan  840.0
    RHS1      contracts_city_jan  420.0
    RHS1      safety_city_jan  84.0
    RHS1      balance_road_jan  -150.0
    RHS1      demand_road_jan  360.0
    RHS1      contracts_road_jan  180.0
    RHS1      safety_road_jan  36.0
    RHS1      balance_trail_jan  -200.0
    RHS1      demand_trail_jan  480.0
    RHS1      contracts_trail_jan  240.0
    RHS1      safety_trail_jan  48.0
    RHS1      balance_kids_jan  -225.0
    RHS1      demand_kids_jan  540.0
    RHS1      contracts_kids_jan  270.0
    RHS1      safety_kids_jan  54.0
    RHS1      warehouse_jan  600.0
    RHS1      supplier_jan  24000.0
    RHS1      tooling_city_north_feb  2100.0
    RHS1      released_city_north_feb  630.0
    RHS1      tooling_road_north_feb  900.0
    RHS1      released_road_north_feb  540.0
    RHS1      tooling_trail_north_feb  1200.0
    RHS1      released_trail_north_feb  360.0
    RHS1      labour_north_feb  6000.0
    RHS1      overtime_cap_north_feb  900.0
    RHS1      paint_shop_north_feb  1400.0
    RHS1      tooling_city_south_feb  2100.0
    RHS1      released_city_south_feb  630.0
    RHS1      tooling_trail_south_feb  1200.0
    RHS1      released_trail_south_feb  360.0
    RHS1      tooling_kids_south_feb  1350.0
    RHS1      released_kids_south_feb  810.0
    RHS1      labour_south_feb  4200.0
    RHS1      overtime_cap_south_feb  630.0
    RHS1      paint_shop_south_feb  1400.0
    RHS1      demand_city_feb  980.0
    RHS1      contracts_city_feb  490.0
    RHS1      safety_city_feb  98.0
    RHS1      demand_road_feb  420.0
    RHS1      contracts_road_feb  210.0
    RHS1      safety_road_feb  42.0
    RHS1      demand_trail_feb  560.0
    RHS1      contracts_trail_feb  280.0
    RHS1      safety_trail_feb  56.0
    RHS1      demand_kids_feb  630.0
    RHS1      contracts_kids_feb  315.0
    RHS1      safety_kids_feb  63.0
    RHS1      warehouse_feb  600.0
    RHS1      supplier_feb  24000.0
    RHS1      tooling_city_north_mar  2100.0
    RHS1      tooling_road_north_mar  900.0
    RHS1      tooling_trail_north_mar  1200.0
    RHS1      labour_north_mar  6000.0
    RHS1      overtime_cap_north_mar  900.0
    RHS1      paint_shop_north_mar  1400.0
    RHS1      tooling_city_south_mar  2100.0
    RHS1      tooling_trail_south_mar  1200.0
    RHS1      tooling_kids_south_mar  1350.0
    RHS1      labour_south_mar  4200.0
    RHS1      overtime_cap_south_mar  630.0
    RHS1      paint_shop_south_mar  1400.0
    RHS1      demand_city_mar  1400.0
    RHS1      contracts_city_mar  700.0
    RHS1      safety_city_mar  140.0
    RHS1      demand_road_mar  600.0
    RHS1      contracts_road_mar  300.0
    RHS1      safety_road_mar  60.0
    RHS1      demand_trail_mar  800.0
    RHS1      contracts_trail_mar  400.0
    RHS1      safety_trail_mar  80.0
    RHS1      demand_kids_mar  900.0
    RHS1      contracts_kids_mar  450.0
    RHS1      safety_kids_mar  90.0
    RHS1      warehouse_mar  600.0
    RHS1      supplier_mar  24000.0
    RHS1      tooling_city_north_apr  2100.0
    RHS1      tooling_road_north_apr  900.0
    RHS1      tooling_trail_north_apr  1200.0
    RHS1      labour_north_apr  6000.0
    RHS1      overtime_cap_north_apr  900.0
    RHS1      paint_shop_north_apr  1400.0
    RHS1      tooling_city_south_apr  2100.0
    RHS1      tooling_trail_south_apr  1200.0
    RHS1      tooling_kids_south_apr  1350.0
    RHS1      labour_south_apr  4200.0
    RHS1      overtime_cap_south_apr  630.0
    RHS1      paint_shop_south_apr  1400.0
    RHS1      demand_city_apr  1820.0
    RHS1      contracts_city_apr  910.0
    RHS1      safety_city_apr  182.0
    RHS1      demand_road_apr  780.0
    RHS1      contracts_road_apr  390.0
    RHS1      safety_road_apr  78.0
    RHS1      demand_trail_apr  1040.0
    RHS1      contracts_trail_apr  520.0
    RHS1      safety_trail_apr  104.0
    RHS1      demand_kids_apr  1170.0
    RHS1      contracts_kids_apr  585.0
    RHS1      safety_kids_apr  117.0
    RHS1      warehouse_apr  600.0
    RHS1      supplier_apr  24000.0
    RHS1      tooling_city_north_may  2100.0
    RHS1      tooling_road_north_may  900.0
    RHS1      tooling_trail_north_may  1200.0
    RHS1      tooling_cargo_north_may  225.0
    RHS1      labour_north_may  6000.0
    RHS1      overtime_cap_north_may  900.0
    RHS1      paint_shop_north_may  1400.0
    RHS1      tooling_city_south_may  2100.0
    RHS1      tooling_trail_south_may  1200.0
    RHS1      tooling_kids_south_may  1350.0
    RHS1      labour_south_may  4200.0
    RHS1      overtime_cap_south_may  630.0
    RHS1      paint_shop_south_may  1400.0
    RHS1      demand_city_may  2100.0
    RHS1      contracts_city_may  1050.0
    RHS1      safety_city_may  210.0
    RHS1      demand_road_may  900.0
    RHS1      contracts_road_may  450.0
    RHS1      safety_road_may  90.0
    RHS1      demand_trail_may  1200.0
    RHS1      contracts_trail_may  600.0
    RHS1      safety_trail_may  120.0
    RHS1      demand_kids_may  1350.0
    RHS1      contracts_kids_may  675.0
    RHS1      safety_kids_may  135.0
    RHS1      demand_cargo_may  225.0
    RHS1      contracts_cargo_may  112.0
    RHS1      safety_cargo_may  22.0
    RHS1      warehouse_may  600.0
    RHS1      supplier_may  24000.0
    RHS1      tooling_city_north_jun  2100.0
    RHS1      tooling_road_north_jun  900.0
    RHS1      tooling_trail_north_jun  1200.0
    RHS1      tooling_cargo_north_jun  225.0
    RHS1      labour_north_jun  6000.0
    RHS1      overtime_cap_north_jun  900.0
    RHS1      paint_shop_north_jun  1400.0
    RHS1      tooling_city_south_jun  2100.0
    RHS1      tooling_trail_south_jun  1200.0
    RHS1      tooling_kids_south_jun  1350.0
    RHS1      labour_south_jun  4200.0
    RHS1      overtime_cap_south_jun  630.0
    RHS1      paint_shop_south_jun  1400.0
    RHS1      demand_city_jun  1960.0
    RHS1      contracts_city_jun  980.0
    RHS1      safety_city_jun  196.0
    RHS1      demand_road_jun  840.0
    RHS1      contracts_road_jun  420.0
    RHS1      safety_road_jun  84.0
    RHS1      demand_trail_jun  1120.0
    RHS1      contracts_trail_jun  560.0
    RHS1      safety_trail_jun  112.0
    RHS1      demand_kids_jun  1260.0
    RHS1      contracts_kids_jun  630.0
    RHS1      safety_kids_jun  126.0
    RHS1      demand_cargo_jun  210.0
    RHS1      contracts_cargo_jun  105.0
    RHS1      safety_cargo_jun  21.0
    RHS1      warehouse_jun  600.0
    RHS1      supplier_jun  24000.0
    RHS1      tooling_city_north_jul  2100.0
    RHS1      tooling_road_north_jul  900.0
    RHS1      tooling_trail_north_jul  1200.0
    RHS1      tooling_cargo_north_jul  225.0
    RHS1      paint_shop_north_jul  1400.0
    RHS1      tooling_city_south_jul  2100.0
    RHS1      tooling_trail_south_jul  1200.0
    RHS1      tooling_kids_south_jul  1350.0
    RHS1      labour_south_jul  4200.0
    RHS1      overtime_cap_south_jul  630.0
    RHS1      paint_shop_south_jul  1400.0
    RHS1      demand_city_jul  1680.0
    RHS1      contracts_city_jul  840.0
    RHS1      safety_city_jul  168.0
    RHS1      demand_road_jul  720.0
    RHS1      contracts_road_jul  360.0
    RHS1      safety_road_jul  72.0
    RHS1      demand_trail_jul  960.0
    RHS1      contracts_trail_jul  480.0
    RHS1      safety_trail_jul  96.0
    RHS1      demand_kids_jul  1080.0
    RHS1      contracts_kids_jul  540.0
    RHS1      safety_kids_jul  108.0
    RHS1      demand_cargo_jul  180.0
    RHS1      contracts_cargo_jul  90.0
    RHS1      safety_cargo_jul  18.0
    RHS1      warehouse_jul  600.0
    RHS1      supplier_jul  24000.0
    RHS1      tooling_city_north_aug  2100.0
    RHS1      tooling_road_north_aug  900.0
    RHS1      tooling_trail_north_aug  1200.0
    RHS1      tooling_cargo_north_aug  225.0
    RHS1      labour_north_aug  6000.0
    RHS1      overtime_cap_north_aug  900.0
    RHS1      paint_shop_north_aug  1400.0
    RHS1      tooling_city_south_aug  2100.0
    RHS1      tooling_trail_south_aug  1200.0
    RHS1      tooling_kids_south_aug  1350.0
    RHS1      paint_shop_south_aug  1400.0
    RHS1      demand_city_aug  1540.0
    RHS1      contracts_city_aug  770.0
    RHS1      safety_city_aug  154.0
    RHS1      demand_road_aug  660.0
    RHS1      contracts_road_aug  330.0
    RHS1      safety_road_aug  66.0
    RHS1      demand_trail_aug  880.0
    RHS1      contracts_trail_aug  440.0
    RHS1      safety_trail_aug  88.0
    RHS1      demand_kids_aug  990.0
    RHS1      contracts_kids_aug  495.0
    RHS1      safety_kids_aug  99.0
    RHS1      demand_cargo_aug  165.0
    RHS1      contracts_cargo_aug  82.0
    RHS1      safety_cargo_aug  16.0
    RHS1      warehouse_aug  600.0
    RHS1      supplier_aug  24000.0
    RHS1      tooling_city_north_sep  2100.0
    RHS1      tooling_road_north_sep  900.0
    RHS1      tooling_trail_north_sep  1200.0
    RHS1      tooling_cargo_north_sep  225.0
    RHS1      labour_north_sep  6000.0
    RHS1      overtime_cap_north_sep  900.0
    RHS1      paint_shop_north_sep  1400.0
    RHS1      tooling_city_south_sep  2100.0
    RHS1      tooling_trail_south_sep  1200.0
    RHS1      tooling_kids_south_sep  1350.0
    RHS1      labour_south_sep  4200.0
    RHS1      overtime_cap_south_sep  630.0
    RHS1      paint_shop_south_sep  1400.0
    RHS1      demand_city_sep  1260.0
    RHS1      contracts_city_sep  630.0
    RHS1      safety_city_sep  126.0
    RHS1      demand_road_sep  540.0
    RHS1      contracts_road_sep  270.0
    RHS1      safety_road_sep  54.0
    RHS1      demand_trail_sep  720.0
    RHS1      contracts_trail_sep  360.0
    RHS1      safety_trail_sep  72.0
    RHS1      demand_kids_sep  810.0
    RHS1      contracts_kids_sep  405.0
    RHS1      safety_kids_sep  81.0
    RHS1      demand_cargo_sep  135.0
    RHS1      contracts_cargo_sep  67.0
    RHS1      safety_cargo_sep  13.0
    RHS1      warehouse_sep  600.0
    RHS1      supplier_sep  24000.0
    RHS1      tooling_city_north_oct  2100.0
    RHS1      tooling_road_north_oct  900.0
    RHS1      tooling_trail_north_oct  1200.0
    RHS1      tooling_cargo_north_oct  225.0
    RHS1      labour_north_oct  6000.0
    RHS1      overtime_cap_north_oct  900.0
    RHS1      paint_shop_north_oct  1400.0
    RHS1      tooling_city_south_oct  2100.0
    RHS1      tooling_trail_south_oct  1200.0
    RHS1      tooling_kids_south_oct  1350.0
    RHS1      labour_south_oct  4200.0
    RHS1      overtime_cap_south_oct  630.0
    RHS1      paint_shop_south_oct  1400.0
    RHS1      demand_city_oct  980.0
    RHS1      contracts_city_oct  490.0
    RHS1      safety_city_oct  98.0
    RHS1      demand_road_oct  420.0
    RHS1      contracts_road_oct  210.0
    RHS1      safety_road_oct  42.0
    RHS1      demand_trail_oct  560.0
    RHS1      contracts_trail_oct  280.0
    RHS1      safety_trail_oct  56.0
    RHS1      demand_kids_oct  630.0
    RHS1      contracts_kids_oct  315.0
    RHS1      safety_kids_oct  63.0
    RHS1      demand_cargo_oct  105.0
    RHS1      contracts_cargo_oct  52.0
    RHS1      safety_cargo_oct  10.0
    RHS1      warehouse_oct  600.0
    RHS1      supplier_oct  24000.0
    RHS1      tooling_city_north_nov  2100.0
    RHS1      tooling_road_north_nov  900.0
    RHS1      tooling_trail_north_nov  1200.0
    RHS1      tooling_cargo_north_nov  225.0
    RHS1      labour_north_nov  6000.0
    RHS1      overtime_cap_north_nov  900.0
    RHS1      paint_shop_north_nov  1400.0
    RHS1      tooling_city_south_nov  2100.0
    RHS1      tooling_trail_south_nov  1200.0
    RHS1      tooling_kids_south_nov  1350.0
    RHS1      labour_south_nov  4200.0
    RHS1      overtime_cap_south_nov  630.0
    RHS1      paint_shop_south_nov  1400.0
    RHS1      demand_city_nov  980.0
    RHS1      contracts_city_nov  490.0
    RHS1      safety_city_nov  98.0
    RHS1      demand_road_nov  420.0
    RHS1      contracts_road_nov  210.0
    RHS1      safety_road_nov  42.0
    RHS1      demand_trail_nov  560.0
    RHS1      contracts_trail_nov  280.0
    RHS1      safety_trail_nov  56.0
    RHS1      demand_kids_nov  630.0
    RHS1      contracts_kids_nov  315.0
    RHS1      safety_kids_nov  63.0
    RHS1      demand_cargo_nov  105.0
    RHS1      contracts_cargo_nov  52.0
    RHS1      safety_cargo_nov  10.0
    RHS1      warehouse_nov  600.0
    RHS1      supplier_nov  24000.0
    RHS1      tooling_city_north_dec  2100.0
    RHS1      tooling_road_north_dec  900.0
    RHS1      tooling_trail_north_dec  1200.0
    RHS1      tooling_cargo_north_dec  225.0
    RHS1      labour_north_dec  6000.0
    RHS1      overtime_cap_north_dec  900.0
    RHS1      paint_shop_north_dec  1400.0
    RHS1      tooling_city_south_dec  2100.0
    RHS1      tooling_trail_south_dec  1200.0
    RHS1      tooling_kids_south_dec  1350.0
    RHS1      labour_south_dec  4200.0
    RHS1      overtime_cap_south_dec  630.0
    RHS1      paint_shop_south_dec  1400.0
    RHS1      demand_city_dec  1260.0
    RHS1      contracts_city_dec  630.0
    RHS1      safety_city_dec  126.0
    RHS1      demand_road_dec  540.0
    RHS1      contracts_road_dec  270.0
    RHS1      safety_road_dec  54.0
    RHS1      demand_trail_dec  720.0
    RHS1      contracts_trail_dec  360.0
    RHS1      safety_trail_dec  72.0
    RHS1      demand_kids_dec  810.0
    RHS1      contracts_kids_dec  405.0
    RHS1      safety_kids_dec  81.0
    RHS1      demand_cargo_dec  135.0
    RHS1      contracts_cargo_dec  67.0
    RHS1      safety_cargo_dec  13.0
    RHS1      warehouse_dec  600.0
    RHS1      supplier_dec  24000.0
ENDATA
