\ A bakery's day as a linear program. Its rows can be used by name in a ratio.
Maximize
 profit: 1.2 bread + 4 cake + 0.5 rolls - 90
Subject To
 flour: 0.5 bread + 0.3 cake + 0.1 rolls <= 120
 oven: 0.05 bread + 0.25 cake + 0.02 rolls <= 30
 orders: bread + 0.2 rolls >= 60
Bounds
 10 <= cake <= 80
 rolls <= 400
General
 cake
End
