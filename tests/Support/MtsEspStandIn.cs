namespace RealtimeAnalysis.Tests;

/// <summary>A libMTS that behaves as ODDSound's 1.03 does, but that a wiped table holds ones.</summary>
internal static class MtsEspStandIn
{
    private const string Source = """
        #include <stdbool.h>
        #include <string.h>
        static bool has_master;
        static char name[256];
        bool is_shared = true, filtered[128];
        double hertz[128];
        void MTS_Reinitialize(void) {
            has_master = false;
            strcpy(name, "12-TET");
            for (int key = 0; key < 128; key++) { hertz[key] = 1; filtered[key] = false; }
        }
        bool MTS_HasMaster(void) { return has_master; }
        bool MTS_HasIPC(void) { return is_shared; }
        void MTS_RegisterMaster(void *unused) { has_master = true; }
        void MTS_DeregisterMaster(void) { MTS_Reinitialize(); }
        void MTS_SetScaleName(const char *text) { strcpy(name, text); }
        const char *MTS_GetScaleName(void) { return name; }
        const double *MTS_GetTuningTable(void) { return hertz; }
        void MTS_SetNoteTuning(double value, char key) { hertz[(int)key] = value; }
        void MTS_FilterNote(bool filters, char key, signed char channel)
            { filtered[(int)key] = filters && channel < 0; }
        """;

    /// <summary>Compiles it to this path, and returns that.</summary>
    public static string Build(string path)
    {
        Tool.Run("clang", ["-shared", "-fPIC", "-x", "c", "-", "-o", path], Source).Succeeded();
        return path;
    }
}
