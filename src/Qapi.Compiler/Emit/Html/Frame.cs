namespace Qapi.Compiler.Emit.Html;

/// <summary>What stands around the content of every page.</summary>
internal static class Frame
{
    // Even if text did slip through as markup, it could run nothing and fetch nothing.
    private const string Policy = "default-src 'none'; script-src 'self' file:; style-src 'self' file:; img-src data:";

    public static GeneratedFile Page(Manual manual, CodeWriter w, string path, string title, Action content)
    {
        var root = path.Contains('/') ? "../" : "";
        w.Write(
            $"""
            <!DOCTYPE html><!-- {GeneratedFile.Marker}. Do not edit. -->
            <html lang="en" data-root="{root}" data-assets="{root}{manual.AssetPath("")}" data-page="{path}">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <title>{title}</title>
            <link rel="icon" href="data:,">
            <link rel="stylesheet" href="{root}{manual.AssetPath("manual.css")}">
            <script src="{root}{manual.AssetPath("manual.js")}"></script>
            </head>
            <body>
            <header><a class="home" href="{root}{manual.IndexPath}">{manual.Title}</a></header>
            <main>

            """
        );
        content();
        w.Write("</main>\n</body>\n</html>\n");
        return new GeneratedFile(path, FileRole.Manual, w.Take());
    }
}
