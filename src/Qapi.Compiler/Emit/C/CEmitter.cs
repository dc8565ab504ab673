using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>Generates all the C files of a schema.</summary>
internal static class CEmitter
{
    public static IEnumerable<GeneratedFile> Emit(CPlan plan)
    {
        var files = Emitters(plan, new CodeWriter()).SelectMany(emitter => emitter.Emit());
        return plan.Options.Runtime switch
        {
            CRuntime.Qemu => files,
            CRuntime.Bundled => files.Concat(RuntimeFiles.Bundled()),
            _ => files.Concat(RuntimeFiles.Bundled()).Where(file => !file.IsRuntime || file.Role == FileRole.CHeader),
        };
    }

    private static IEnumerable<CFileEmitter> Emitters(CPlan plan, CodeWriter writer)
    {
        IEnumerable<Module> builtins = !plan.ForQemu || plan.Options.Builtins ? [plan.Schema.Builtins] : [];
        foreach (var module in builtins.Concat(plan.Files.Modules))
        {
            yield return new TypesHeaderEmitter(plan, module, writer);
            yield return new DescriptorEmitter(plan, module, writer);
            yield return new VisitEmitter(plan, module, writer);
            if (plan.Options.Server && module != plan.Schema.Builtins)
            {
                yield return new CommandsEmitter(plan, module, writer);
                yield return new EventsEmitter(plan, module, writer);
            }
        }

        yield return new RegistryEmitter(plan, writer);
        if (plan.Options.Server)
        {
            yield return new IntrospectionEmitter(plan, writer);
        }
    }
}
