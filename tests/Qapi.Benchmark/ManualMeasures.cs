namespace Qapi.Benchmark;

/// <summary>The reference manual, against Sphinx with QEMU's own configuration and extensions.</summary>
internal static class ManualMeasures
{
    public static void Run(Bench bench)
    {
        var (generator, sphinx) = (bench.Generator, Tools.Require("sphinx-build"));
        var docs = Path.Combine(bench.Source, "docs");

        // Of all QEMU's docs, Sphinx gets just this page.
        var page = bench.Scratch.Write(
            "sphinx/index.rst",
            File.ReadAllText(Path.Combine(docs, "interop/qemu-qmp-ref.rst"))
        );
        var times = Bench.Medians(
            3,
            () =>
                Bench.Milliseconds(() =>
                    bench.RunPython(
                        sphinx,
                        "-q",
                        "-c",
                        docs,
                        "-b",
                        "html",
                        Path.GetDirectoryName(page)!,
                        bench.NewFolder()
                    )
                ),
            () =>
                Bench.Milliseconds(() =>
                    Command.Run(generator, "--language", "html", "-o", bench.NewFolder(), bench.Schema).Succeeds()
                )
        );
        Bench.Report("Write the manual, native, against Sphinx", times[0], times[1], "ms");
    }
}
