using System.Runtime.InteropServices;
using Sojourn.Cli;

Rehearsal.Start(args);
using var interruption = new CancellationTokenSource();

// The first Ctrl-C asks for what there is so far; the second is left to end the process.
using var registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
});
return App.Run(args, Terminal.OfProcess(), interruption.Token);
