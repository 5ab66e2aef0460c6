module aigsh

go 1.26
