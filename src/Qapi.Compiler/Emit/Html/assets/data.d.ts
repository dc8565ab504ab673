// The rows that DataScripts.cs writes. Every path starts from the manual's top.

type PageRow = [name: string, path: string];
type SectionRow = [title: string, level: number, path: string, groups: [label: string, pages: PageRow[]][]];
type PartRow = [name: string, summary: string];
type SearchRow = [name: string, kind: string, path: string, summary: string, anchorStart: string, parts: PartRow[]];
type TypeRow = [name: string, path: string, html: string];

interface QapiData {
    contents: SectionRow[];
    search: SearchRow[];
    types: TypeRow[];
}
