using System.Collections;
using System.Reflection;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

// Usage: PROJECT SCHEMA TASK-ASSEMBLY... Runs each assembly's task in this one process, as a reused MSBuild would.
// Prints the runtime, the diagnostics, the generated sources, and the loaded assemblies.
Console.WriteLine(System.Runtime.InteropServices.RuntimeInformation.FrameworkDescription);
var succeeded = args.Skip(2).All(assembly => Generate(assembly, args[0], args[1]));
foreach (var name in AppDomain.CurrentDomain.GetAssemblies().Select(assembly => assembly.GetName()))
{
    Console.WriteLine($"loaded {name.Name} {name.Version}");
}

return succeeded ? 0 : 1;

static bool Generate(string assembly, string project, string schemaFile)
{
    var type = Assembly.LoadFrom(assembly).GetType("Qapi.Build.QapiGenerate", throwOnError: true);
    var task = (ITask)Activator.CreateInstance(type);
    var schema = new TaskItem(schemaFile);
    schema.SetMetadata("Language", "C;CSharp");
    task.BuildEngine = new PrintingEngine();
    type.GetProperty("Project").SetValue(task, project);
    type.GetProperty("StateStem").SetValue(task, Path.Combine(Path.GetDirectoryName(project), "obj", "App"));
    type.GetProperty("Schemas").SetValue(task, new ITaskItem[] { schema });

    var succeeded = task.Execute();
    var sources = (ITaskItem[])type.GetProperty("Sources").GetValue(task);
    Array.ForEach(sources, source => Console.WriteLine(source.ItemSpec));
    return succeeded;
}

internal sealed class PrintingEngine : IBuildEngine
{
    public bool ContinueOnError => false;

    public int LineNumberOfTaskNode => 0;

    public int ColumnNumberOfTaskNode => 0;

    public string ProjectFileOfTaskNode => "";

    public void LogErrorEvent(BuildErrorEventArgs e) =>
        Console.WriteLine($"{e.File}({e.LineNumber},{e.ColumnNumber}): {e.Code}");

    public void LogWarningEvent(BuildWarningEventArgs e) => Console.WriteLine(e.Message);

    public void LogMessageEvent(BuildMessageEventArgs e) => Console.WriteLine(e.Message);

    public void LogCustomEvent(CustomBuildEventArgs e) => Console.WriteLine(e.Message);

    public bool BuildProjectFile(
        string projectFileName,
        string[] targetNames,
        IDictionary globalProperties,
        IDictionary targetOutputs
    ) => throw new NotSupportedException("The task builds no projects.");
}
