; Only a task can be cancelled.
; trap: TYPE at TASK_CANCEL
.func main params=0 locals=0 returns=0
    NEW_MAP
    TASK_CANCEL
    HALT
.end
