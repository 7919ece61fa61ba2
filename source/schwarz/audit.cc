#include <ventcel/schwarz/audit.h>

namespace ventcel
{
  Turnover initial_turnover(const Subdomain &subdomain, const std::vector<double> &unknowns)
  {
    const HybridCells &mesh = subdomain.mesh;
    Turnover sums;
    for (unsigned int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      const double size = std::abs(unknowns[cell]), mass = mesh.cells[cell].volume * mesh.cells[cell].capacity * size;
      sums += {mass, 0, mass * size / 2, size};
      for (unsigned int mode = 1; mode < mesh.modes.cell; ++mode)
        sums.energy +=
          mesh.cells[cell].volume * mesh.cells[cell].capacity * std::pow(unknowns[mesh.unknown(cell, mode)], 2) / 2;
    }

    // A store can give its mass back at its own c, or at that of its cell's limit.
    const Reactions &reactions = subdomain.reactions;
    const std::vector<Store> stores = reactions.stores(mesh);
    for (std::size_t s = 0; s < stores.size(); ++s)
    {
      const double amount = std::abs(unknowns[Reactions::unknown(mesh, s)]), mass = stores[s].mass * amount;
      double c = std::abs(unknowns[stores[s].cell]);
      if (s < reactions.immobile.size())
        c = amount > 0 ? amount / reactions.immobile[s].capacity : 0;
      else if (const std::size_t i = (s - reactions.immobile.size()) / NonlinearCell::n_stores;
               s == reactions.store(i, NonlinearCell::precipitate) && amount > 0)
        c = std::max(c, reactions.nonlinear[i].limit);
      sums += {mass, 0, mass * c, s < reactions.immobile.size() ? c : 0};
    }
    return sums;
  }

  Turnover total_turnover(Turnover sum, const std::vector<Turnover> &of_subdomains, const Communicator &communicator)
  {
    std::vector<double> numbers;
    for (const Turnover &part : of_subdomains)
      numbers.insert(numbers.end(), {part.mass, part.supplied, part.energy, part.largest});
    communicator.sum(numbers);
    for (std::size_t i = 0; i < numbers.size(); i += 4)
      sum += {numbers[i], numbers[i + 1], numbers[i + 2], numbers[i + 3]};
    return sum;
  }

  Audit::Faces::Faces(const SubdomainSolver &solver, const std::vector<CellFace> &faces)
    : fluxes(solver.subdomain.mesh, solver.stepper())
  {
    const HybridCells &mesh = solver.subdomain.mesh;
    fluxes.add_fluxes(faces);
    for (const CellFace &face : faces)
      for (unsigned int mode = 0; mode < mesh.modes.face; ++mode)
      {
        slots.push_back(solver.stepper().slot(mesh.multiplier(face) + mode));
        flows.push_back(mesh.flows[mesh.index(face)]);
      }
  }

  Audit::Audit(const SubdomainSolver &followed)
    : solver(followed)
    , fixed_faces(solver, solver.subdomain.fixed_faces())
  {
    const Subdomain &subdomain = solver.subdomain;
    for (unsigned int load = 0; load < subdomain.loads.size(); ++load)
      if (subdomain.loads[load].column != invalid_index)
        supplies.push_back(load);
    for (const unsigned int cell : subdomain.mesh.held_cells)
      held_slots.emplace_back(solver.stepper().slot(cell), solver.stepper().slot(subdomain.mesh.supply(cell)));
    for (const Link &link : solver.subdomain.links)
      links.push_back({Faces(solver, link.faces), {}, 0});
  }

  void Audit::start(const unsigned int followed_lane)
  {
    lane = followed_lane;
    sums = {};
    for (LinkRecord &link : links)
    {
      link.inflows.assign(1, 0.);
      link.energy = 0;
    }
  }

  void Audit::add(const unsigned int step)
  {
    const Stepper &stepper = solver.stepper();
    const double duration = stepper.duration();

    // Weights of both signs must not count the same mass many times.
    double gross_weight = 0;
    for (unsigned int stage = 0; stage < stepper.time_scheme().n_stages(); ++stage)
      gross_weight += std::abs(stepper.time_scheme().weight(stage));
    const double gross_duration = std::abs(duration) / gross_weight;

    double rate = 0;
    for (const Ingrowth &ingrowth : solver.ingrowths)
      rate += ingrowth.gross(lane);
    for (const unsigned int load : supplies)
      rate += stepper.supplied_gross(load, lane);
    sums += {gross_duration * rate, gross_duration * rate, 0, 0};

    // A c that is a small rest of what is sorbed or lost has no more digits than the stage gives it.
    if (solver.amounts)
      sums += {0, 0, 0, solver.amounts->unit(solver.subdomain.reactions.tolerance)};
    for (const auto &[cell, supply] : held_slots)
    {
      const double mass = gross_duration * std::abs(stepper.lanes(supply)[lane]);
      sums += {mass, 0, mass * std::abs(stepper.lanes(cell)[lane]), 0};
    }

    // At rest, a fixed face passes nothing, yet it takes up any error in mass as small as its own round-off.
    constexpr double share_of_terms = 1e-8;
    for (std::size_t f = 0; f < fixed_faces.slots.size(); ++f)
    {
      const auto [flux, terms] = fixed_faces.fluxes.value_and_bound(f, lane);
      const double mass = gross_duration * (std::abs(flux) + share_of_terms * terms);
      const bool is_mean = f % solver.subdomain.mesh.modes.face == 0;
      sums += {is_mean ? mass : 0, 0, mass * std::abs(stepper.lanes(fixed_faces.slots[f])[lane]), 0};
    }

    for (unsigned int l = 0; l < links.size(); ++l)
    {
      LinkRecord &link = links[l];
      link.inflows.resize(step + 2, link.inflows.back());
      link.inflows.back() += duration * solver.link_inflow(l, lane);
      for (std::size_t f = 0; f < link.faces.slots.size(); ++f)
      {
        const double lambda = stepper.lanes(link.faces.slots[f])[lane];
        link.energy +=
          duration * (link.faces.flows[f] * lambda / 2 - link.faces.fluxes.value_and_bound(f, lane).first) * lambda;
      }
    }
  }

  double Audit::inflow(const unsigned int link, const double share) const
  {
    const std::vector<double> &sofar = links[link].inflows;
    const double position = share * double(sofar.size() - 1);
    const std::size_t before = std::min<std::size_t>(position, sofar.size() - 2);
    return sofar[before] + (position - double(before)) * (sofar[before + 1] - sofar[before]);
  }
} // namespace ventcel
