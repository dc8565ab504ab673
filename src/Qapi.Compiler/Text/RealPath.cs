using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Qapi.Compiler.Text;

/// <summary>Resolves symbolic links, for which netstandard2.0 has no API.</summary>
internal static class RealPath
{
    private const int UnixPathMax = 4096;

    /// <summary>The path with every link followed, or null if no such file exists.</summary>
    public static string? Of(string path)
    {
        if (path.IndexOf('\0') >= 0)
        {
            return null;
        }

        return Paths.IsWindows ? OnWindows(path) : OnUnix(path);
    }

    private static string? OnUnix(string path)
    {
        var resolved = new byte[UnixPathMax + 1];
        return realpath(Encoding.UTF8.GetBytes(path + "\0"), resolved) == IntPtr.Zero
            ? null
            : Encoding.UTF8.GetString(resolved, 0, Array.IndexOf(resolved, (byte)0));
    }

    private static string? OnWindows(string path)
    {
        try
        {
            using var file = DiskSources.Open(path);
            var resolved = new char[short.MaxValue];
            var length = GetFinalPathNameByHandleW(file.SafeFileHandle, resolved, resolved.Length, 0);
            if (length <= 0 || length >= resolved.Length)
            {
                return file.Name;
            }

            var name = new string(resolved, 0, length);
            return name.HasPrefix(@"\\?\UNC\") ? @"\" + name.Substring(7) : name.Substring(@"\\?\".Length);
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return null;
        }
    }

    [DllImport("libc", ExactSpelling = true)]
    private static extern IntPtr realpath(byte[] path, [Out] byte[] resolved);

    [DllImport("kernel32", CharSet = CharSet.Unicode, ExactSpelling = true)]
    private static extern int GetFinalPathNameByHandleW(SafeFileHandle file, [Out] char[] path, int size, int flags);
}
