namespace Sojourn.Planning;

/// <summary>What a buffer is sized by: the share of busy periods that refuse a job, or the share of jobs refused.</summary>
internal enum BufferCriterion
{
    Overflow,
    Loss,
}
