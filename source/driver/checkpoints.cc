#include <ventcel/driver/checkpoints.h>

#include <utility>

namespace ventcel
{
  namespace
  {
    bool fits(const SubdomainState &state, const Subdomain &subdomain)
    {
      std::size_t interface_faces = 0;
      for (const Link &link : subdomain.links)
        interface_faces += link.faces.size();
      return state.unknowns.size() == subdomain.mesh.n_unknowns() &&
             state.interface_data.size() == interface_faces * subdomain.mesh.modes.face;
    }
  } // namespace

  std::optional<Checkpoint> load_checkpoint(const std::filesystem::path &directory, const CaseIdentity &identity,
                                            const Communicator &communicator)
  {
    const std::filesystem::path file = OutputFolder::checkpoint_file(directory);
    std::optional<std::string> bytes = communicator.is_root() ? stored_bytes(file) : std::nullopt;
    if (communicator.maximum(bytes.has_value()) == 0)
      return std::nullopt;
    communicator.broadcast(bytes ? *bytes : bytes.emplace());

    Checkpoint checkpoint = Checkpoint::decode(*bytes, file.string());
    require_same_case(checkpoint.identity, identity, file.string());
    return checkpoint;
  }

  std::optional<std::vector<SubdomainState>>
  own_states(std::vector<SubdomainState> all, const std::vector<Subdomain> &subdomains, const SubdomainGraph &graph)
  {
    std::vector<SubdomainState> own;
    for (const Subdomain &subdomain : subdomains)
    {
      if (all.size() != graph.size() || !fits(all[subdomain.number], subdomain))
        return std::nullopt;
      own.push_back(std::move(all[subdomain.number]));
    }
    return own;
  }

  std::vector<SubdomainState> all_states(const std::vector<SubdomainState> &own,
                                         const std::vector<Subdomain> &subdomains, const SubdomainGraph &graph,
                                         const Communicator &communicator)
  {
    std::vector<SubdomainState> all(graph.size());
    for (std::size_t s = 0; s < subdomains.size(); ++s)
      all[subdomains[s].number] = own[s];
    for (unsigned int s = 0; s < graph.size(); ++s)
    {
      communicator.send_to_root(all[s].unknowns, graph.owners[s]);
      communicator.send_to_root(all[s].interface_data, graph.owners[s]);
      std::vector<double> bounds = {all[s].bounds.low, all[s].bounds.high};
      communicator.send_to_root(bounds, graph.owners[s]);
      all[s].bounds = {bounds.at(0), bounds.at(1)};
    }
    return all;
  }

  void CheckpointClock::save_if_due(OutputFolder *folder, const std::function<Checkpoint()> &make,
                                    const Communicator &communicator)
  {
    const Clock::time_point now = Clock::now();
    if (communicator.maximum(folder != nullptr && 20 * (total_cost + last_cost) <= now - start) == 0)
      return;

    Checkpoint checkpoint = make();
    if (folder != nullptr)
    {
      checkpoint.files = folder->flush();
      folder->save_checkpoint(checkpoint.encode());
    }
    total_cost += last_cost = Clock::now() - now;
  }
} // namespace ventcel
