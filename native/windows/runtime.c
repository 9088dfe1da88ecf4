// What the .NET runtime's libraries need of Microsoft's static C runtime, for a link on a system that lacks it.
// The C library proper is the Universal CRT, which is part of Windows 10. link.sh compiles this, with DLL for a
// library.
typedef unsigned long long size_t;
typedef void (*initializer)(void);

enum { PROCESS_DETACH, PROCESS_ATTACH, THREAD_ATTACH };

void *malloc(size_t bytes);
void free(void *memory);
void _initterm(initializer *first, initializer *end);

// The linker sorts sections by what follows the $, so each pair of marks encloses a table.
#define IN_SECTION(name) __attribute__((section(name), used))
IN_SECTION(".CRT$XCA") static const initializer first_constructor = 0;
IN_SECTION(".CRT$XCZ") static const initializer last_constructor = 0;
IN_SECTION(".CRT$XDA") static const initializer first_thread_constructor = 0;
IN_SECTION(".CRT$XDZ") static const initializer last_thread_constructor = 0;

// Thread-local storage. A thread that is older than the library runs its constructors at first use.
IN_SECTION(".tls") char _tls_start = 0;
IN_SECTION(".tls$ZZZ") char _tls_end = 0;
unsigned _tls_index;
__declspec(thread) char __tls_guard;

void __dyn_tls_on_demand_init(void) {
    if (!__tls_guard) {
        __tls_guard = 1;
        _initterm((initializer *)&first_thread_constructor, (initializer *)&last_thread_constructor);
    }
}

void __dyn_tls_init(void *module, unsigned reason, void *reserved) {
    if (reason == THREAD_ATTACH) {
        __dyn_tls_on_demand_init();
    }
}

static void (*const thread_callbacks[])(void *, unsigned, void *) = {__dyn_tls_init, 0};

const struct {
    const void *start, *end, *index, *callbacks;
    unsigned zero_fill, characteristics;
} _tls_used = {&_tls_start, &_tls_end, &_tls_index, thread_callbacks};

// Stack guards. The loader finds the cookie through the load configuration, and replaces this value with a random one.
size_t __security_cookie = 0x2B992DDFA232;

const struct {
    unsigned size, unused[21];
    size_t *cookie, handlers, handler_count;
} _load_config_used = {sizeof _load_config_used, {0}, &__security_cookie};

// A cookie is checked when its function returns, but not when an exception unwinds it.
int __GSHandlerCheck(void *record, void *frame, void *context, void *dispatcher) {
    enum { CONTINUE_SEARCH = 1 };
    return CONTINUE_SEARCH;
}

// In assembly, because their callers expect every register to be kept. Interrupt 0x29 ends the process at once.
__asm__(
    ".intel_syntax noprefix\n"
    ".text\n"
    ".globl __security_check_cookie, __report_rangecheckfailure, __chkstk, jump_to_rax\n"
    "__security_check_cookie:\n"
    "    cmp rcx, [rip + __security_cookie]\n"
    "    jne .Lsmashed\n"
    "    ret\n"
    ".Lsmashed:\n"
    "    mov ecx, 2\n"
    "    int 0x29\n"
    "__report_rangecheckfailure:\n"
    "    mov ecx, 8\n"
    "    int 0x29\n"

    // Touches each page of a frame of rax bytes in turn, since a stack grows only through its guard page.
    "__chkstk:\n"
    "    .seh_proc __chkstk\n"
    "    push r10\n"
    "    .seh_pushreg r10\n"
    "    push r11\n"
    "    .seh_pushreg r11\n"
    "    .seh_endprologue\n"
    "    lea r10, [rsp + 24]\n"
    "    sub r10, rax\n"
    "    mov r11, gs:[16]\n"
    ".Lnext_page:\n"
    "    cmp r10, r11\n"
    "    jae .Lcommitted\n"
    "    sub r11, 4096\n"
    "    test [r11], r11b\n"
    "    jmp .Lnext_page\n"
    ".Lcommitted:\n"
    "    pop r11\n"
    "    pop r10\n"
    "    ret\n"
    "    .seh_endproc\n"
    "jump_to_rax:\n"
    "    jmp rax\n"
    ".att_syntax\n");

// Control Flow Guard is off, as in the ordinary link, so an indirect call goes straight through.
void jump_to_rax(void);
const initializer __guard_dispatch_icall_fptr = jump_to_rax;

int _fltused;

// SSE2: the runtime's C code takes no wider path. The managed code is not affected.
int __isa_available = 1;

// C++'s allocation, under Microsoft's names.
const char nothrow __asm__("?nothrow@std@@3Unothrow_t@1@B") = 0;
void *new_object(size_t bytes) __asm__("??2@YAPEAX_KAEBUnothrow_t@std@@@Z");
void *new_array(size_t bytes) __asm__("??_U@YAPEAX_KAEBUnothrow_t@std@@@Z");
void delete_object(void *memory) __asm__("??3@YAXPEAX_K@Z");
void delete_array(void *memory) __asm__("??_V@YAXPEAX@Z");
void *new_object(size_t bytes) { return malloc(bytes); }
void *new_array(size_t bytes) { return malloc(bytes); }
void delete_object(void *memory) { free(memory); }
void delete_array(void *memory) { free(memory); }

static void construct(void) {
    _initterm((initializer *)&first_constructor, (initializer *)&last_constructor);
    __dyn_tls_on_demand_init();
}

#ifdef DLL
// A library keeps its own list of what to run at exit, since it may be unloaded first.
static struct exit_table { initializer *first, *last, *end; } exit_table;
int _initialize_onexit_table(struct exit_table *table);
int _register_onexit_function(struct exit_table *table, initializer function);
int _execute_onexit_table(struct exit_table *table);
int DllMain(void *module, unsigned reason, void *reserved);

int atexit(initializer function) { return _register_onexit_function(&exit_table, function); }

int _DllMainCRTStartup(void *module, unsigned reason, void *reserved) {
    if (reason == PROCESS_ATTACH) {
        _initialize_onexit_table(&exit_table);
        construct();
    }

    int result = DllMain(module, reason, reserved);
    if (reason == PROCESS_DETACH) {
        _execute_onexit_table(&exit_table);
    }

    return result;
}
#else
int _crt_atexit(initializer function);
void _set_app_type(int type);
int _configure_wide_argv(int mode);
int *__p___argc(void);
unsigned short ***__p___wargv(void);
_Noreturn void exit(int status);
int wmain(int count, unsigned short **arguments);

int atexit(initializer function) { return _crt_atexit(function); }

void wmainCRTStartup(void) {
    enum { CONSOLE_APPLICATION = 1, UNEXPANDED_ARGUMENTS = 1 };
    _set_app_type(CONSOLE_APPLICATION);
    _configure_wide_argv(UNEXPANDED_ARGUMENTS);
    construct();
    exit(wmain(*__p___argc(), *__p___wargv()));
}
#endif
