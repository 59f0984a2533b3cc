namespace StealthReach.Exhibits;

/// <summary>A point of a projection, or of a series over time.</summary>
internal readonly record struct PlanePoint(double X, double Y);
