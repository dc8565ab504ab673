namespace Microsoft.Build.Framework;

/// <summary>
/// Lets MSBuild 18 run a task on any thread. It is matched by name, and older MSBuilds do not have it.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class MSBuildMultiThreadableTaskAttribute : Attribute;
