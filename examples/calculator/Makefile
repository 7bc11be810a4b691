# make's built-in rules turn scan.l and calc.y into C. Build it with: make LEX=lex2c

YACC = bison
YFLAGS = -d -o y.tab.c

calc: calc.o scan.o

scan.o: calc.o

clean:
	$(RM) calc *.o y.tab.h
