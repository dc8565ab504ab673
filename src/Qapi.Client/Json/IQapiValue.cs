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
