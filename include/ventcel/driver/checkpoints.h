#pragma once

#include <ventcel/base/communicator.h>
#include <ventcel/output/output_folder.h>
#include <ventcel/schwarz/subdomain_graph.h>

#include <chrono>

/// Saving and restoring a run whose subdomains are spread over ranks. Only the root touches the folder.
namespace ventcel
{
  /// The checkpoint in an output folder, if there is one. Throws InputError if it is damaged or of another case.
  std::optional<Checkpoint> load_checkpoint(const std::filesystem::path &directory, const CaseIdentity &identity,
                                            const Communicator &communicator);

  /// This rank's share of a checkpoint's states, or nothing if they do not fit the subdomains.
  std::optional<std::vector<SubdomainState>>
  own_states(std::vector<SubdomainState> all, const std::vector<Subdomain> &subdomains, const SubdomainGraph &graph);

  /// On the root, the states of all subdomains.
  std::vector<SubdomainState> all_states(const std::vector<SubdomainState> &own,
                                         const std::vector<Subdomain> &subdomains, const SubdomainGraph &graph,
                                         const Communicator &communicator);

  /// Saves only so often that all saving costs no more than 5% of the run.
  class CheckpointClock
  {
  public:
    /// All ranks call it together, and `make` too if a checkpoint is due. `folder` is null except on the root.
    void save_if_due(OutputFolder *folder, const std::function<Checkpoint()> &make, const Communicator &communicator);

  private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point start = Clock::now();
    Clock::duration last_cost{};
    Clock::duration total_cost{};
  };
} // namespace ventcel
