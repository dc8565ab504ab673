using System.ComponentModel;

namespace Qapi.Client;

/// <summary>A generated type, which reads and writes itself without reflection.</summary>
/// <typeparam name="TSelf">The type itself.</typeparam>
public interface IQapiValue<TSelf>
    where TSelf : IQapiValue<TSelf>
{
    /// <summary>Reads a value.</summary>
    static abstract TSelf Read(QapiInput json);

    /// <summary>Writes a value.</summary>
    static abstract void Write(QapiOutput json, TSelf value);
}

/// <summary>
/// For generated code: marks an enum or a union that refuses an unknown value when it is read exactly. Those that
/// version 0.2.0 generated do not.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IQapiChoice;
