using Qapi.Compiler.Emit;

namespace Qapi.Compiler.Tests;

public sealed class QtTests
{
    private const string Schema = """
        { 'struct': 'Board', 'data': { 'slots': 'int', 'signals': [ 'str' ], 'extra': 'any', 'last': 'int' } }
        { 'command': 'plug', 'data': { 'slots': 'int', 'emit': 'any' } }
        """;

    private const string Qt = "#include <QList>\n#include <QObject>\n#include <QString>\n";

    private const string Program = """
        #include <cstdio>
        class Sender : public QObject { signals: void sent(); public slots: void send() { emit destroyed(); } };
        int main()
        {
            Board *board = QAPI_FROM_JSON(Board, "{'slots':1,'signals':[],'extra':['text'],'last':7}", &error_abort);
            QapiList *list = qobject_ref(qobject_to(QapiList, board->extra));
            QapiObject *first = qlist_peek(list);
            QList<QString> texts{ qstring_get_str(qobject_to(QapiString, first)) };
            Sender sender;
            sender.setObjectName(texts[0]);
            std::printf("%s %d", qPrintable(sender.objectName()), static_cast<int>(board->last));
            qobject_unref(list);
            qapi_free_Board(board);
        }
        """;

    [SkippableFact]
    public void The_headers_stand_beside_those_of_Qt_in_either_order()
    {
        var found = Command.Run(Tools.Require("pkg-config"), "--cflags", "--libs", "Qt5Core");
        Tools.Require(found.Status == 0, "Qt 5 is not installed");
        var qt = found.Output.Replace("-I/", "-isystem/").Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        using var folder = new TempFolder();
        var output = Source.Accept(Schema);
        var sources = CCompiler.Write(output, folder.Root).Where(path => !path.Contains("commands"));
        var objects = new CCompiler("cc", "-DQAPI_QT").Compile(folder.Root, sources);
        var ours = string.Concat(
            output
                .Files.Where(file => file.Role == FileRole.CHeader && !file.Path.Contains("local-types"))
                .Select(file => $"#include \"{file.Path}\"\n")
        );

        var example = $"QString shown(Board *board) {{ {Page.Example("docs/c-embedding.md", "cpp")} return text; }}\n";

        foreach (var includes in new[] { Qt + ours, ours + Qt })
        {
            var source = folder.Write("main.cpp", includes + example + Program);
            string[] flags = ["-Wall", "-Wextra", "-Werror", "-fPIC", "-DQAPI_QT", "-I", folder.Root];
            Command.Run(Tools.Require("g++"), [.. flags, source, .. objects, .. qt, "-o", folder["app"]]).Succeeds();

            Assert.Equal("text 7", Command.Run(folder["app"]).Succeeds().Output);
        }
    }
}
