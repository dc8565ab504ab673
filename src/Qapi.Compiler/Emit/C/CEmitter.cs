using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>Generates all the C files of a schema.</summary>
internal static class CEmitter
{
    public static IEnumerable<GeneratedFile> Emit(CPlan plan) =>
        plan.Options.Unity ? new UnityEmitter(plan, [.. SeparateFiles(plan)]).Emit() : SeparateFiles(plan);

    private static IEnumerable<GeneratedFile> SeparateFiles(CPlan plan)
    {
        // Null stands for the files that exist once. They take longest, so they start first.
        List<Module?> parts = [null, .. plan.Files.Modules];
        if (!plan.ForQemu || plan.Options.Builtins)
        {
            parts.Add(plan.Schema.Builtins);
        }

        var files = Work.Map(parts, part =>
                Emitters(plan, part, new CodeWriter()).SelectMany(emitter => emitter.Emit()).ToList()
            )
            .SelectMany(part => part)
            .Concat(plan.SharedHeaders);
        return plan.Options.Runtime switch
        {
            CRuntime.Qemu => files,
            CRuntime.Bundled when plan.Imports.RuntimeOwner is null => files.Concat(RuntimeFiles.Bundled()),
            _ => files.Concat(RuntimeFiles.Bundled()).Where(file => !file.IsRuntime || file.Role == FileRole.CHeader),
        };
    }

    private static CFileEmitter[] Emitters(CPlan plan, Module? module, CodeWriter writer)
    {
        if (module is null)
        {
            return plan.Options.Server
                ? [new IntrospectionEmitter(plan, writer), new RegistryEmitter(plan, writer)]
                : [new RegistryEmitter(plan, writer)];
        }

        CFileEmitter[] infos = plan.Options.HasTypeInfos ? [new TypeInfosEmitter(plan, module, writer)] : [];
        CFileEmitter[] types =
        [
            new TypesHeaderEmitter(plan, module, writer),
            new DescriptorEmitter(plan, module, writer),
            new VisitEmitter(plan, module, writer),
            .. infos,
        ];
        if (module == plan.Schema.Builtins)
        {
            return types;
        }

        CFileEmitter[] server = plan.Options.Server
            ? [new CommandsEmitter(plan, module, writer), new EventsEmitter(plan, module, writer)]
            : [];
        CFileEmitter[] client = plan.HasClient ? [new ClientEmitter(plan, module, writer)] : [];
        return [.. types, .. server, .. client];
    }
}
