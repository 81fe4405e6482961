/* Which engine this processor and its operating system can run. */
#ifndef PROCESSOR_H
#define PROCESSOR_H

enum level { BASELINE, AVX2, AVX512 };

enum level processor_level(void);

#endif
