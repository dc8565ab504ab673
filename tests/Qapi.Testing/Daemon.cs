using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Qapi.Compiler;

namespace Qapi.Testing;

/// <summary>A running server in C, on a socket of the test's own.</summary>
public sealed class Daemon(Command command, EndPoint endPoint) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public Process Process { get; } = command.Start();

    /// <summary>Builds the lights sample.</summary>
    public static string BuildSample(CCompiler compiler, string folder, params string[] libraries)
    {
        var options = new CompilerOptions { Sockets = true, Unity = true };
        var own = Directory.GetFiles(Repository.PathOf("testassets/lights/server"), "*.c");
        var sources = CCompiler.Generate(Repository.Lights, folder, options);
        return compiler.Link(folder, "lights.exe", [.. sources, .. own, .. libraries]);
    }

    public static IPEndPoint FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return (IPEndPoint)socket.LocalEndPoint!;
    }

    /// <summary>Connects as soon as the server listens.</summary>
    public Socket Connect()
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(10))
        {
            var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);
            try
            {
                socket.ReceiveTimeout = socket.SendTimeout = (int)Patience.TotalMilliseconds;
                socket.Connect(endPoint);
                return socket;
            }
            catch (SocketException) when (clock.Elapsed < Patience)
            {
                socket.Dispose();
                if (Process.HasExited)
                {
                    throw new InvalidOperationException("The server has ended: " + Process.StandardError.ReadToEnd());
                }
            }
        }
    }

    public void Terminate()
    {
        Command.Run("sh", "-c", "kill -TERM $0", Process.Id.ToString(CultureInfo.InvariantCulture)).Succeeds();
        EndsCleanly();
    }

    /// <summary>A sanitizer would have complained by now.</summary>
    public void EndsCleanly()
    {
        var error = Process.WaitForExit(Patience) ? Process.StandardError.ReadToEnd() : throw new TimeoutException();
        if (error.Length > 0 || Process.ExitCode != 0)
        {
            throw new InvalidOperationException($"The server ended with status {Process.ExitCode}:\n{error}");
        }
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
