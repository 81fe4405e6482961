* The model of bakery.lp.
NAME          bakery
OBJSENSE
    MAX
ROWS
 N  profit
 L  flour
 L  oven
 G  orders
COLUMNS
    bread     profit             1.2   flour              0.5
    bread     oven              0.05   orders               1
    MARKER    'MARKER'                 'INTORG'
    cake      profit               4   flour              0.3
    cake      oven              0.25
    MARKER    'MARKER'                 'INTEND'
    rolls     profit             0.5   flour              0.1
    rolls     oven              0.02   orders             0.2
RHS
    RHS       profit              90   flour              120
    RHS       oven                30   orders              60
BOUNDS
 LO BOUND     cake                10
 UP BOUND     cake                80
 UP BOUND     rolls              400
ENDATA
