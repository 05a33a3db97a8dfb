using System.Runtime.CompilerServices;
using BidLab.Markets;
using BidLab.Markets.Files;

// Code that was compiled against version 0.1 looks for these types in this assembly.
[assembly: TypeForwardedTo(typeof(InputException))]
#pragma warning disable RS0041 // The compiler writes a record struct's Equals(object) without nullability.
[assembly: TypeForwardedTo(typeof(Place))]
#pragma warning restore RS0041
[assembly: TypeForwardedTo(typeof(Settings))]
