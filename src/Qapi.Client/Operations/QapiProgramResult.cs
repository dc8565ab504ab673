using System.Text;

namespace Qapi.Client;

/// <summary>How a program in a guest has ended, as the guest tells it.</summary>
public sealed class QapiProgramResult
{
    internal QapiProgramResult(GuestReply status)
    {
        (ExitCode, Signal) = (status.Integer("exitcode"), status.Integer("signal"));
        (Output, Error) = (status.Bytes("out-data"), status.Bytes("err-data"));
    }

    /// <summary>The exit code, or null if the program did not exit by itself.</summary>
    public long? ExitCode { get; }

    /// <summary>The signal that ended the program, or on Windows the exception's code.</summary>
    public long? Signal { get; }

    /// <summary>The standard output.</summary>
    public ReadOnlyMemory<byte> Output { get; }

    /// <summary>The standard error.</summary>
    public ReadOnlyMemory<byte> Error { get; }

    /// <summary>The standard output, read as UTF-8.</summary>
    public string OutputText => Encoding.UTF8.GetString(Output.Span);

    /// <summary>The standard error, read as UTF-8.</summary>
    public string ErrorText => Encoding.UTF8.GetString(Error.Span);

    /// <summary>
    /// Whether the agent has dropped the end of either, as it does after 16 MiB. It is also true for exactly that much
    /// from an agent that may be too old to tell.
    /// </summary>
    public bool IsTruncated { get; internal set; }
}
