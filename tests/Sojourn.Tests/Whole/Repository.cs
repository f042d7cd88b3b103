namespace Sojourn.Tests.Whole;

internal static class Repository
{
    public static string PathOf(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Sojourn.slnx")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("These tests run inside a checkout.");
        }

        return Path.Combine(folder.FullName, relative);
    }
}
