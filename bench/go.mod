module hashtomin/bench

go 1.26.0
