/* `validate` chooses what GALAHAD finds in memory that it has not written, through glibc's variable
 * MALLOC_PERTURB_. On Windows the linker sends calls of malloc here, to the same effect. */
#include <stdlib.h>
#include <string.h>

void *__real_malloc(size_t size);

static int perturbation;

__attribute__((constructor)) static void read_perturbation(void) {
    const char *text = getenv("MALLOC_PERTURB_");
    perturbation = text ? atoi(text) : 0;
}

void *__wrap_malloc(size_t size) {
    void *block = __real_malloc(size);
    return block && perturbation ? memset(block, perturbation ^ 0xFF, size) : block;
}
