#include "textflag.h"

// Go saves whatever it needs round a function in assembly, except for SP and BP,
// which the generated code puts back itself.
TEXT ·call(SB), NOSPLIT, $8-8
	MOVQ address+0(FP), AX
	CALL AX
	RET
