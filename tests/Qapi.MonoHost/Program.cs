using System.Collections;
using System.Reflection;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

// Usage: TASK-ASSEMBLY PROJECT SCHEMA. Prints the runtime, the diagnostics and the generated sources.
var type = Assembly.LoadFrom(args[0]).GetType("Qapi.Build.QapiGenerate", throwOnError: true);
var task = (ITask)Activator.CreateInstance(type);
var schema = new TaskItem(args[2]);
schema.SetMetadata("Language", "C;CSharp");
task.BuildEngine = new PrintingEngine();
type.GetProperty("Project").SetValue(task, args[1]);
type.GetProperty("StateStem").SetValue(task, Path.Combine(Path.GetDirectoryName(args[1]), "obj", "App"));
type.GetProperty("Schemas").SetValue(task, new ITaskItem[] { schema });

Console.WriteLine(System.Runtime.InteropServices.RuntimeInformation.FrameworkDescription);
var succeeded = task.Execute();
Array.ForEach((ITaskItem[])type.GetProperty("Sources").GetValue(task), source => Console.WriteLine(source.ItemSpec));
return succeeded ? 0 : 1;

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
