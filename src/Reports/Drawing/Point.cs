namespace Polyad.Reports.Drawing;

internal readonly record struct Point(double X, double Y);
