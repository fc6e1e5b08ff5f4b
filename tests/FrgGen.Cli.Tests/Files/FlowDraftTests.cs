using FrgGen.Cli.Output;

namespace FrgGen.Cli.Tests;

/// <summary>A long flow saves its rows as it goes.</summary>
public class FlowDraftTests : Workspace
{
    private static readonly FlowOptions Short = new()
    {
        Coupling = 0.1,
        Kappa = 1,
        Until = 1,
    };

    [Fact]
    public void Drafts_only_grow_and_leave_the_result_as_it_is()
    {
        Write("flow.json", "");
        var save = FlowDrafts.For(
            new()
            {
                [OutputFileKind.Flow] = OutputFile.Prepare(At("flow.csv"), OutputFileKind.Flow),
                [OutputFileKind.SavedFlow] = OutputFile.Prepare(At("flow.json"), OutputFileKind.SavedFlow),
            }
        )!;
        var counts = new List<int>();
        void Checkpoint(FlowResult partial)
        {
            save(partial);
            counts.Add(partial.Rows.Count);
            Assert.Equal(partial.Rows.ToCsv(), File.ReadAllText(At("flow.csv")));
            Assert.Equal(partial.Rows[^1].Time, FlowFile.Load(At("flow.json")).Flow!.Time);
        }

        var drafted = Flow(Short with { Checkpoint = Checkpoint, CheckpointInterval = TimeSpan.Zero });
        Assert.NotEmpty(counts);
        Assert.Equal(counts.Distinct().Order(), counts);
        Assert.Equal(Flow(Short).ToJson(), drafted.ToJson());
    }

    [Fact]
    public void A_short_flow_has_no_draft()
    {
        var drafts = 0;
        Flow(Short with { Checkpoint = _ => drafts++, CheckpointInterval = TimeSpan.FromHours(1) });
        Assert.Equal(0, drafts);
    }

    [Needs("mkfifo")]
    public void A_pipe_and_a_device_take_no_draft()
    {
        Finish(Start("mkfifo", ["pipe"])).Succeeded();
        Assert.Null(OutputFile.Prepare(At("pipe"), OutputFileKind.Flow).ForDrafts());
        Assert.Null(OutputFile.Prepare("-", OutputFileKind.Flow).ForDrafts());
    }

    private static FlowResult Flow(FlowOptions flow) => Solver.Flow(new Models.ONLocalPotential(), flow);
}
