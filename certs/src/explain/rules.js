search.oninput = () => {
  const wanted = search.value.toLowerCase();
  for (const figure of byId("figures").children) {
    figure.hidden = !figure.textContent.toLowerCase().includes(wanted);
  }
};
