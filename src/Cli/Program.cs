using System.Text;
using BidLab.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = utf8;
var results = ResultStream.TakeStandardOutput();
var text = TextWriter.Synchronized(new StreamWriter(results, utf8) { AutoFlush = true });
var terminal = new Terminal(text, Console.Error) { OutBytes = results, IsInteractive = !Console.IsErrorRedirected };
var exitCode = CommandLine.Run(args, terminal);
QuickExit.Arrange();
return exitCode;
