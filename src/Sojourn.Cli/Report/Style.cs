using Sojourn.Cli.Report.Drawing;

namespace Sojourn.Cli.Report;

/// <summary>The report's style sheet. The colours are from Okabe and Ito's and Paul Tol's palettes for colour-blind readers.</summary>
internal static class Style
{
    public static void Write(Html html) => html.Add($$"""
        * { box-sizing: border-box; }
        body { max-width: 60rem; margin: 0 auto; padding: 2rem 1rem; color: #1c2430; background: #fff; font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: anywhere; print-color-adjust: exact; }
        h1 { margin: .2rem 0 1rem; font-size: 1.55rem; line-height: 1.3; font-weight: 600; }
        h2 { margin: 2.2rem 0 .7rem; padding-top: .8rem; border-top: 1px solid #d9dee5; font-size: 1.15rem; break-after: avoid; }
        h3 { margin: 1.4rem 0 .3rem; font-size: 1rem; break-after: avoid; }
        a { color: inherit; }
        .kind, footer, figcaption, small, dt { color: #566070; }
        .kind { margin: 0; font-family: ui-monospace, Menlo, Consolas, monospace; }
        .alert { padding: .5rem .8rem; border-left: 4px solid #e69f00; background: #fdf6e6; }
        figure { margin: 2rem 0; break-inside: avoid; }
        figcaption, footer { margin-top: .5rem; font-size: 13px; }
        footer { margin-top: 2rem; }
        .legend { display: flex; flex-wrap: wrap; gap: .1rem 1.2rem; margin: .3rem 0 .5rem; padding: 0; list-style: none; font-size: 13px; }
        .legend svg { width: 36px; height: 12px; margin-right: .4rem; }
        .ytitle, .plot { font-size: 13px; }
        .plot { margin: 12px 16px 0 0; }
        .plot > svg { display: block; width: 100%; height: 300px; overflow: visible; }
        .xtitle { margin-top: 26px; text-align: center; }
        text { fill: #566070; font-size: 12px; }
        .xtick { text-anchor: middle; }
        .ytick { text-anchor: end; }
        .label { fill: #1c2430; stroke: #fff; stroke-width: 3px; stroke-linejoin: round; paint-order: stroke; }
        .grid { stroke: #e6e9ee; shape-rendering: crispEdges; }
        .zero { stroke: #8a93a0; shape-rendering: crispEdges; }
        .rule { stroke: #1c2430; stroke-dasharray: 4 3; shape-rendering: crispEdges; }
        .region { fill: #566070; opacity: .16; }
        .line { fill: none; stroke: currentColor; stroke-width: 2px; stroke-linejoin: round; stroke-dasharray: var(--dash); vector-effect: non-scaling-stroke; }
        .band { fill: currentColor; opacity: .18; }
        .bar { stroke: currentColor; stroke-width: 2px; }
        circle { fill: currentColor; }
        .s0 { color: #0072b2; --dash: none; }
        .s1 { color: #d55e00; --dash: 9 3; }
        .s2 { color: #009e73; --dash: 2 2; }
        .s3 { color: #cc79a7; --dash: 11 3 2 3; }
        .s4 { color: #000000; --dash: 5 5; }
        .s5 { color: #e69f00; --dash: 16 4; }
        .s6 { color: #56b4e9; --dash: 8 2 2 2 2 2; }
        .s7 { color: #882255; --dash: 2 5; }
        .s8 { color: #999933; --dash: 12 3 5 3; }
        .s9 { color: #332288; --dash: 4 2 4 7; }
        .table { margin: .5rem 0 1rem; overflow-x: auto; }
        table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
        th, td { padding: .3rem .9rem .3rem 0; border-bottom: 1px solid #e6e9ee; text-align: left; vertical-align: top; white-space: nowrap; }
        th { border-color: #8a93a0; font-weight: 600; }
        .number { text-align: right; }
        .prose { min-width: 11rem; white-space: normal; }
        small:not(:empty) { margin-left: .3em; font-size: 11px; }
        dl { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: .3rem 1.2rem; margin: 0; }
        dd { margin: 0; }
        pre { padding: .7rem .9rem; border-radius: 4px; background: #f3f5f8; font-size: 13px; white-space: pre-wrap; }
        @media (max-width: 560px) {
          body { padding-top: 1rem; }
          h1 { font-size: 1.25rem; }
          .plot > svg { height: 240px; }
          table { font-size: 13px; }
          tr:has(.prose) .word { white-space: normal; overflow-wrap: normal; }
          .spare { display: none; }
          dl { display: block; }
          dd { margin-bottom: .5rem; }
        }
        @media print {
          body { padding: 0; }
          .plot > svg { height: 250px; }
          table { font-size: 11px; }
          th, td { padding-right: .5rem; white-space: normal; overflow-wrap: normal; }
          .table { overflow: visible; }
        }
        """);
}
