"use strict";

const faults = new Set();
const findings = {};

function luminance(colour) {
  const [red, green, blue] = colour.match(/[\d.]+/g).map((byte) => {
    const level = byte / 255;
    return level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

// The contrast ratio of WCAG 2, which asks 4.5 of text and 3 of graphics.
function contrast(first, second) {
  const [a, b] = [luminance(first) + 0.05, luminance(second) + 0.05];
  return Math.max(a / b, b / a);
}

function checkColours(page, paper) {
  const needs = [
    ["p, li, td, th, summary, figcaption span", "color", 4.5],
    ["text:not(.inverse)", "fill", 4.5],
    [".curve, .marker, .bar", "stroke", 3],
  ];
  for (const [selector, property, least] of needs)
    for (const element of page.querySelectorAll(selector))
      if (contrast(getComputedStyle(element)[property], paper) < least)
        faults.add(`low contrast: ${selector}`);
}

function overlap(a, b) {
  const slack = 2;
  return (
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack
  );
}

function checkLabels(chart) {
  const frame = chart.getBoundingClientRect();
  const labels = [...chart.querySelectorAll("text")].map((text) => ({
    text: text.textContent,
    box: text.getBoundingClientRect(),
  }));
  labels.forEach(({ text, box }, index) => {
    const sticksOut = Math.max(
      frame.left - box.left,
      box.right - frame.right,
      frame.top - box.top,
      box.bottom - frame.bottom,
    );
    if (sticksOut > 2) faults.add(`clipped: ${text}`);
    if (text && Math.min(box.height, box.width * 9) < 9) faults.add(`tiny: ${text}`);
    for (const other of labels.slice(0, index))
      if (overlap(box, other.box)) faults.add(`overlap: ${text} and ${other.text}`);
  });
}

// Without colour vision, a line is known by the shape of its markers.
function checkShapes(chart) {
  const colours = new Map();
  for (const marker of chart.querySelectorAll(".marker")) {
    const shape = marker.getAttribute("d").replace(/^M[^m]*/, "");
    const colour = getComputedStyle(marker).stroke;
    if ((colours.get(shape) ?? colour) !== colour) faults.add("colour alone tells lines apart");
    colours.set(shape, colour);
  }
}

function inspect(page) {
  for (const fold of page.querySelectorAll("details")) fold.open = true;
  const root = page.documentElement;
  if (root.scrollWidth > root.clientWidth) faults.add("the page scrolls sideways");
  if (page.querySelector("script, img")) faults.add("a name became markup");
  const paper = getComputedStyle(page.body).backgroundColor;
  checkColours(page, paper);
  const charts = page.querySelectorAll("svg");
  for (const chart of charts) {
    checkLabels(chart);
    checkShapes(chart);
  }
  Object.assign(findings, { charts: charts.length, dark: luminance(paper) < 0.5 });
}

const frames = [1100, 380].map((width) => {
  const frame = document.createElement("iframe");
  frame.width = width;
  frame.src = decodeURIComponent(location.hash.slice(1));
  return document.body.appendChild(frame);
});

addEventListener("load", () => {
  for (const frame of frames) inspect(frame.contentDocument);
  findings.faults = [...faults];
  document.getElementById("findings").textContent = JSON.stringify(findings);
});
