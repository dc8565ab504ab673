using Xunit;

namespace Qapi.Testing;

/// <summary>Programs that some tests need, and that the .NET SDK does not bring.</summary>
public static class Tools
{
    /// <summary>The program's path. Without it the test is skipped, or fails if CI is set.</summary>
    public static string Require(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"{name} is not installed");
        return path!;
    }

    public static void Require(bool isThere, string otherwise)
    {
        if (!isThere)
        {
            throw string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI"))
                ? new SkipException(otherwise)
                : new InvalidOperationException($"{otherwise}, and CI is set");
        }
    }

    /// <summary>A schema of a QEMU release, such as "7.2", from the folder that QAPI_QEMU_SCHEMAS names.</summary>
    public static string QemuSchema(string release) => Path.Combine(QemuSchemas(), release, "qapi/qapi-schema.json");

    /// <summary>
    /// Those schemas are under the GPL and not ours to ship, so without them a test is skipped even in CI.
    /// </summary>
    public static string QemuSchemas() =>
        Environment.GetEnvironmentVariable("QAPI_QEMU_SCHEMAS") is { Length: > 0 } folder
            ? Path.GetFullPath(folder, Repository.Root)
            : throw new SkipException("QAPI_QEMU_SCHEMAS does not name a folder of QEMU's schemas");

    /// <summary>A row for each value: mode, type, input, result and QEMU's output.</summary>
    public static IEnumerable<string[]> QemuValues()
    {
        var file = Environment.GetEnvironmentVariable("QAPI_QEMU_VALUES");
        Skip.If(string.IsNullOrEmpty(file), "QAPI_QEMU_VALUES does not name a table of values");
        return File.ReadLines(Repository.PathOf(file)).Select(line => line.Split('\t'));
    }
}
